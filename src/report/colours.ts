/**
 * Every colour that carries a meaning, by that meaning. It has the same one on every map, chart and page. Those that can
 * stand side by side stay apart in simulations of the common kinds of colour blindness.
 */
export const COLOURS = {
  /** A unit that the map has nothing to say of. */
  blank: '#e4e4e4',
  selected: '#0072b2',
  protected: '#e69f00',
  unavailable: '#303030',
  onlyThisPlan: '#56b4e9',
  onlyOtherPlan: '#aa3377',
  missed: '#cc3311',
  /** The darkest shades of two scales. */
  frequency: '#4a1486',
  importance: '#00522a',
  /** Counts of trials, and the range in which they prove nothing. */
  trials: '#708090',
  doubt: '#fbf3c8',
  otherZones: '#888888',
  /** Marks that are told apart by their shape. */
  ink: '#000000',
} as const;

/** None is among `COLOURS`. The first is pale, since the first zone usually holds what the others leave. */
export const ZONE_COLOURS = [
  '#ddcc77',
  '#44bbaa',
  '#994400',
  '#222255',
  '#bb99ff',
  '#dd7722',
  '#2244aa',
  '#550000',
  '#775577',
  '#6677dd',
  '#aa55aa',
  '#99ccff',
];
