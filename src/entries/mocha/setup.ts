import { joinMocha } from '../../testing/runners/mocha-integration';

joinMocha(__dirname).setUp();
