import type { Comparison } from '../analysis/compare.js';
import type { Method } from '../analysis/methods.js';
import type { Outcome } from '../analysis/outcome.js';
import type { TargetKind } from '../criteria/criterion.js';
import type { MarxanProject } from '../formats/marxan/scenario.js';
import { hasZones, type Plan } from '../project/project.js';
import type { ClassMap, MappedUnits } from './data.js';
import { Gallery } from './gallery.js';
import { distinctAmongCopies } from './words/headline.js';
import type { Html } from './html.js';
import { planMap, unitsAt, zoneMap, type Places } from './maps.js';
import type { Captions } from './words/captions.js';
import { zoneKeyOf, type ZoneKey } from './zone-key.js';

export interface Overview {
  readonly project: MarxanProject;
  readonly targets: TargetKind;
  readonly outcome: Outcome;
  /** In the comparison, the other folder is A. */
  readonly rival: { readonly outcome: Outcome; readonly comparison: Comparison } | undefined;
  /** A project with zones has none. */
  readonly importance: { readonly method: Method; readonly scores: Float64Array } | undefined;
  /** Without them, there are no maps. */
  readonly places: Places | undefined;
  readonly captions: Captions;
}

/** What the sections of an overview share, and the figures that they have put on it. */
export class Sheet extends Gallery {
  /** Long tables, which go last so that they hold up no reader. */
  readonly appendices: Html[] = [];
  readonly units: MappedUnits | undefined;
  /** The runs without the copies that fill up NUMREPS, which come last. */
  readonly plans: readonly Plan[];
  /** Set where the project has zones. */
  readonly zoneKey: ZoneKey | undefined;

  constructor(readonly overview: Overview) {
    super();
    const { project, outcome, places, captions } = overview;
    this.units = places && unitsAt(project, outcome.plan, places, captions);
    this.plans = outcome.runs.slice(0, distinctAmongCopies(outcome));
    this.zoneKey = hasZones(project) ? zoneKeyOf(project.zones, outcome.plan) : undefined;
  }

  mapOf(plan: Plan): ClassMap {
    return this.zoneKey ? zoneMap(this.zoneKey, plan) : planMap(this.overview.project.units, plan);
  }
}
