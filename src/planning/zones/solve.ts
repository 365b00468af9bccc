import { quantity } from '../../base/figures.js';
import { InputError } from '../../base/input-error.js';
import { constraintsOf } from '../../criteria/asked.js';
import type { TargetKind } from '../../criteria/criterion.js';
import type { Zoning } from '../../problem/zoning.js';
import type { Plan, Project, ZonedProject } from '../../project/project.js';
import { priceOfMissing } from '../../project/zones/evaluate.js';
import { constantOf } from '../../project/zones/measures.js';
import type { Search } from '../../solver/control/search.js';
import { ANY_GAP } from '../../solver/gap.js';
import { ZoneSearch } from '../../solver/zones/control/search.js';
import { verify } from '../assess.js';
import { describeConflict, describeSoftening, describeVainSearch } from '../conflict.js';
import type { Course } from '../course.js';
import type { Solution } from '../settings-and-solution.js';
import { formulateZones, scoreZoning, type ZoneFormulation } from './formulate.js';
import { cheapestMissingLeast, missLeast } from './least-missed.js';
import { withoutHopelessThreshold } from './threshold.js';

/** The share of the effort after which a search that has no plan turns to the plans that miss targets. */
const WITHOUT_PLAN = 0.25;

/** Solves a project in which each unit is given a zone. @throws InputError if its limits leave no plan. */
export async function solveZones(given: ZonedProject, course: Course): Promise<Solution> {
  const project = withoutHopelessThreshold(given, course.notices);
  const formulation = formulateZones(project);
  course.keepTimeForOthers();
  if (course.settings.targets === 'soft') return solveSoft(formulation, course);

  const search = searchOn(formulation.zoning, course);
  await course.findBest(search, 1, WITHOUT_PLAN * course.allowance);
  if (search.objective < Infinity) return conclude(formulation, search, 'hard', course);

  const least = await missLeast(formulation, course, search.bound === Infinity);
  if (least.objective === Infinity) throw await failure(project, least.bound, 'soft', course);
  search.offer(least.plan);
  if (search.objective < Infinity) {
    await course.findBest(search);
    return conclude(formulation, search, 'hard', course);
  }
  const proven = search.bound === Infinity || least.bound > 0;
  const limits = constraintsOf(project);
  const cap = limits.find(({ softensTargets }) => softensTargets);
  if (cap?.softensTargets && (await trial(cap.without(project), 'hard', course)).objective < Infinity) {
    course.notices.push(describeSoftening(cap.softensTargets, proven));
    return solveSoft(formulation, course, least.plan);
  }
  const unlimited = limits.reduce<Project>((rest, limit) => limit.without(rest), project);
  if (limits.length > 0 && (await trial(unlimited, 'hard', course)).objective < Infinity)
    throw await failure(project, proven ? Infinity : search.bound, 'hard', course);
  return cheapestMissingLeast(formulation, least, course);
}

async function solveSoft(formulation: ZoneFormulation, course: Course, start?: Plan): Promise<Solution> {
  course.notices.push(...describeFreeMisses(formulation));
  const search = searchOn(scoreZoning(formulation), course);
  if (start) search.offer(start);
  await course.findBest(search);
  if (search.objective === Infinity) throw await failure(formulation.project, search.bound, 'soft', course);
  return conclude(formulation, search, 'soft', course);
}

/** A base penalty is 0 where units that cost nothing hold enough of a feature, although its zones may cost something. */
function describeFreeMisses({ project, targets }: ZoneFormulation): string[] {
  const free = [...new Set(targets.map(({ feature }) => feature))].filter(
    (feature) => priceOfMissing(project, feature) === 0,
  );
  if (free.length === 0) return [];
  return [
    `The base penalty is 0 for ${quantity(free.length, 'feature')}, such as id ${project.features.ids[free[0]]}, so missing such a target adds nothing to the Score. Give base penalties with PENALTYNAME, or keep the targets hard.`,
  ];
}

function searchOn(zoning: Zoning, course: Course): Search {
  const search: Search = new ZoneSearch(zoning, course.gap, course.pool, () => course.tell(search));
  return search;
}

async function conclude(
  { project, unreachableTargets }: ZoneFormulation,
  search: Search,
  targets: TargetKind,
  course: Course,
): Promise<Solution> {
  const distinct = await course.findOthers(search);
  const [objective] = distinct.map((plan) => verify(project, plan, targets, unreachableTargets) - constantOf(project));
  const bound = search.bound >= search.objective ? objective : search.bound;
  course.notices.push(...search.notices);
  return { ...course.conclude(distinct, { objective, bound }, targets), unreachableTargets };
}

/** A brief search for any plan at all. */
async function trial(project: Project, targets: TargetKind, course: Course): Promise<Search> {
  const formulation = formulateZones(project as ZonedProject);
  const search = new ZoneSearch(
    targets === 'soft' ? scoreZoning(formulation) : formulation.zoning,
    ANY_GAP,
    course.pool,
  );
  await search.findBest({ usual: course.allowance / 2 });
  return search;
}

async function failure(project: ZonedProject, bound: number, targets: TargetKind, course: Course): Promise<InputError> {
  if (bound < Infinity) return new InputError(describeVainSearch(project));
  const hasNoPlan = async (other: Project): Promise<boolean> =>
    (await trial(other, targets, course)).bound === Infinity;
  return new InputError(await describeConflict(project, targets === 'hard', hasNoPlan));
}
