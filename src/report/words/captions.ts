/** What the user calls a page and its numbers. The units are only names: no number is converted. */
export interface Captions {
  readonly title?: string;
  readonly costUnit?: string;
  /** Of the lengths in the boundary file, which need not be that of the coordinates. */
  readonly lengthUnit?: string;
}
