import { Configuration } from '../../engine/config/configuration';
import { joinJest } from '../../testing/runners/jest-integration';

joinJest(__dirname).setUp(Configuration.osX());
