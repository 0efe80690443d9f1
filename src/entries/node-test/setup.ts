import { joinNodeTest } from '../../testing/runners/node-test-integration';

joinNodeTest(__dirname).setUp();
