import type { Project } from '../../../project/project.js';
import { toWindowsBytes } from '../../text/encoding.js';
import type { MarxanProject } from '../scenario.js';
import { codePageCell, textCell } from './cells.js';
import { lines, type Content } from '../../writing/write-files.js';

/** A project, with the files that it was read from if there are any. */
export type NamedProject = Project & Partial<Pick<MarxanProject, 'inputs'>>;

/**
 * A line for each feature, with names in the bytes that the features file had. Names from a UTF-16 file go out as
 * UTF-8, because the rest of the table has one byte to a character.
 */
export function* linesWithNames(
  { features, inputs }: NamedProject,
  line: (index: number, nameOf: (feature: number) => string) => string,
): Content {
  const inCodePage = inputs?.some(({ role, encoding }) => role === 'features' && encoding !== undefined) ?? false;
  const nameOf = (feature: number): string => (inCodePage ? codePageCell : textCell)(features.names[feature]);
  for (const piece of lines(features.count, (index) => line(index, nameOf)))
    yield inCodePage ? toWindowsBytes(piece) : piece;
}
