import type { Comparison } from '../analysis/compare.js';
import type { Method } from '../analysis/methods.js';
import type { Outcome } from '../analysis/outcome.js';
import type { TargetKind } from '../criteria/criterion.js';
import type { MarxanProject } from '../formats/marxan/scenario.js';
import { hasZones, type Plan } from '../project/project.js';
import type { ClassMap, Figure, MappedUnits } from './data.js';
import { distinctAmongCopies } from './headline.js';
import { html, type Html } from './html.js';
import { placesOf, planMap, unitsAt, zoneMap, type Places } from './maps.js';
import { zoneKeyOf, type ZoneKey } from './zone-key.js';

export interface Overview {
  readonly project: MarxanProject;
  readonly targets: TargetKind;
  readonly outcome: Outcome;
  /** In the comparison, the other folder is A. */
  readonly rival: { readonly outcome: Outcome; readonly comparison: Comparison } | undefined;
  /** A project with zones has none. */
  readonly importance: { readonly method: Method; readonly scores: Float64Array } | undefined;
  /** In place of the project's own locations. */
  readonly shapes?: Places;
}

/** What the sections of an overview share, and the figures that they have put on it. */
export class Sheet {
  readonly figures: Record<string, Figure> = {};
  readonly units: MappedUnits | undefined;
  /** The runs without the copies that fill up NUMREPS, which come last. */
  readonly plans: readonly Plan[];
  /** Set where the project has zones. */
  readonly zoneKey: ZoneKey | undefined;

  constructor(readonly overview: Overview) {
    const { project, outcome, shapes } = overview;
    const places = shapes ?? placesOf(project.units);
    this.units = places && unitsAt(project, outcome.plan, places);
    this.plans = outcome.runs.slice(0, distinctAmongCopies(outcome));
    this.zoneKey = hasZones(project) ? zoneKeyOf(project.zones, outcome.plan) : undefined;
  }

  figure(content: Figure, title?: string, note?: string): Html {
    const id = `figure-${Object.keys(this.figures).length}`;
    this.figures[id] = content;
    return html`<figure>
      ${
        title &&
        html`<figcaption>
          <h3>${title}</h3>
          ${note && html`<p>${note}</p>`}
        </figcaption>`
      }
      <div id="${id}"></div>
    </figure>`;
  }

  mapOf(plan: Plan): ClassMap {
    return this.zoneKey ? zoneMap(this.zoneKey, plan) : planMap(this.overview.project.units, plan);
  }
}
