import { connectToNodeTest } from '../../testing/runners/node-test-connection';

connectToNodeTest(__dirname).setUp();
