import { joinJest } from '../../testing/runners/jest-integration';

joinJest(__dirname).setUp();
