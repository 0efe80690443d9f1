import { joinDeno } from '../../testing/runners/deno-integration';

joinDeno(__dirname).setUp();
