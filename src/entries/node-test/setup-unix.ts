import { Configuration } from '../../engine/config/configuration';
import { joinNodeTest } from '../../testing/runners/node-test-integration';

joinNodeTest(__dirname).setUp(Configuration.unix());
