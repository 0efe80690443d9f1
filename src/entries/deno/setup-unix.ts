import { Configuration } from '../../engine/config/configuration';
import { joinDeno } from '../../testing/runners/deno-integration';

joinDeno(__dirname).setUp(Configuration.unix());
