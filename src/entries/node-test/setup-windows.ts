import { Configuration } from '../../engine/config/configuration';
import { connectToNodeTest } from '../../testing/runners/node-test-connection';

connectToNodeTest(__dirname).setUp(Configuration.windows());
