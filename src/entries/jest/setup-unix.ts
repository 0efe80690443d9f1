import { Configuration } from '../../config/configuration';
import { connectToJest } from '../../testing/runners/jest-connection';

connectToJest(__dirname).setUp(Configuration.unix());
