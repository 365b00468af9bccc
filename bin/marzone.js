#!/usr/bin/env node
// The command knows MarZone's name by its file. On Windows, npm would not pass that name on to marxan-exact.js.
import './marxan-exact.js';
