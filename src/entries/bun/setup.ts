import { joinBun } from '../../testing/runners/bun-integration';

joinBun(__dirname).setUp();
