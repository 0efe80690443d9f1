import { Configuration } from '../../engine/config/configuration';
import { joinMocha } from '../../testing/runners/mocha-integration';

joinMocha(__dirname).setUp(Configuration.unix());
