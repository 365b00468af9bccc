import { InvalidArgumentError, Option, type Command } from 'commander';
import { MAP_UNITS, type MapUnit } from '../../report/scale.js';
import type { Captions } from '../../report/words/captions.js';
import type { GroundFlags } from '../common/load-gis.js';
import { addGroundOptions } from '../common/options.js';

/** The flags of every command that writes a page. */
export interface PageFlags extends Captions, GroundFlags {
  readonly mapUnit?: MapUnit;
}

/** A unit follows every number, so a long one would crowd the labels. */
const LONGEST_UNIT = 24;

/** `--length-unit` is left out where the page shows no boundary. */
export function addPageOptions(command: Command, { lengths }: { lengths: boolean }): void {
  command
    .option('--title <text>', "the page's title", titleIn)
    .option('--cost-unit <name>', 'what the costs are in, such as ha or A$', unitIn);
  if (lengths) command.option('--length-unit <name>', 'what the boundary file is in, such as km', unitIn);
  command.addOption(
    new Option('--map-unit <unit>', 'what the coordinates are in, for a scale bar').choices(Object.keys(MAP_UNITS)),
  );
  addGroundOptions(command);
}

function titleIn(text: string): string {
  const title = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (!title) throw new InvalidArgumentError('It is empty. Give some words in quotes, or leave the option out.');
  return title;
}

function unitIn(text: string): string {
  const unit = titleIn(text);
  if ([...unit].length > LONGEST_UNIT)
    throw new InvalidArgumentError(`A unit has at most ${LONGEST_UNIT} characters. Use a short form, such as ha.`);
  return unit;
}
