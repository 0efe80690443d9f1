import { Path } from 'heapfs';
import './page.mjs';
import required from './required.cjs';

if (required.Path !== Path) throw new Error('import and require gave two copies.');
