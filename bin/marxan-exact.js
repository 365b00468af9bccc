#!/usr/bin/env node
// `require` starts the bundle sooner than `import`, which would first scan it for exports.
import { createRequire } from 'node:module';

createRequire(import.meta.url)('../dist/command.cjs');
