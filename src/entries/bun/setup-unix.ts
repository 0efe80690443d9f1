import { Configuration } from '../../engine/config/configuration';
import { joinBun } from '../../testing/runners/bun-integration';

joinBun(__dirname).setUp(Configuration.unix());
