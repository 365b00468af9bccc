import { needsSupervision, supervise } from './process/supervise.js';

if (needsSupervision()) supervise();
else void import('./main.js');
