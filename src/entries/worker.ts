// Runs first in a worker that shares a test's files.
import { joinStarter } from '../interception/workers/join-starter';

joinStarter(__dirname);
