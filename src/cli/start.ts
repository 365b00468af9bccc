import { needsSupervision, supervise } from './supervise.js';

if (needsSupervision()) supervise();
else void import('./main.js');
