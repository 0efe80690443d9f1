import { connectToJest } from '../../testing/runners/jest-connection';

connectToJest(__dirname).setUp();
