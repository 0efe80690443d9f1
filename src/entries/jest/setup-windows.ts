import { Configuration } from '../../engine/config/configuration';
import { connectToJest } from '../../testing/runners/jest-connection';

connectToJest(__dirname).setUp(Configuration.windows());
