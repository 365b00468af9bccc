import type { Conflict, Status } from '../../../planning/settings-and-solution.js';
import type { SettingName, Settings } from '../input-dat/settings.js';
import type { InputFile } from '../scenario.js';
import type { Term } from '../../../criteria/criterion.js';
import type { UnreachableTarget } from '../../../criteria/requirements.js';
import type { ObjectiveName } from '../../../criteria/objectives/choice.js';

/** `_certificate.json`. Users keep these: add keys freely, but raise `formatVersion` to change or remove one. */
export interface Certificate {
  readonly formatVersion: 1;
  readonly program: string;
  readonly version: string;
  readonly scenario: string;
  readonly status: Status;
  /** What the objective measures, and whether more of it is better. Early certificates lack both. */
  readonly goal?: ObjectiveName;
  readonly maximised?: boolean;
  readonly objective: number;
  /** Null if the run ended before there was one. */
  readonly bound: number | null;
  /** (objective − bound) ÷ |objective|; null where that is not a finite number. */
  readonly gap: number | null;
  /** With zones: the part of the objective and the bound that every plan pays for the units' outer edges. */
  readonly constant?: number;
  /** With zones: the gap once the constant is taken from the objective and the bound. The status goes by this. */
  readonly netGap?: number | null;
  readonly seconds: number;
  readonly boundaryWeight: number;
  /** As they were solved: `soft` also where they did not fit in the cost limit. */
  readonly targets: Settings['targets'];
  readonly bestPlan: {
    readonly run: number;
    readonly selectedUnits: number;
    readonly cost: number;
    readonly connectivity: number;
    readonly penalty: number;
    readonly score: number;
  };
  /** The further parts of the objective, if any were asked for. `bestPlan` holds Marxan's figures, which leave them out. */
  readonly terms?: readonly Term[];
  /** With zones: each in the order of their file, with the units that the best plan gives it, and their cost. */
  readonly zones?: readonly {
    readonly id: number;
    readonly name: string;
    readonly units: number;
    readonly cost: number;
  }[];
  readonly distinctPlans: number;
  readonly unreachableTargets: readonly UnreachableTarget[];
  /** With zones: set if targets that can each be met could not all be met together. */
  readonly conflict?: Conflict;
  readonly seed: number;
  /** Null where an option was not given and has no default value. */
  readonly options: { readonly [Name in Exclude<SettingName, 'seed'>]: NonNullable<Settings[Name]> | null };
  /** True if no spread was set, so that up to half of the runs may lie beyond `options.spread`. Early certificates lack this. */
  readonly spreadIsDefault?: boolean;
  /** The keys of input.dat that were given other values for this run. An empty value removed its key. */
  readonly overrides: Readonly<Record<string, string>>;
  /** The keys that say what was asked for, wherever they were given. Early certificates lack this. */
  readonly model?: Readonly<Record<string, string>>;
  readonly inputs: readonly Omit<InputFile, 'path'>[];
  /** The files that this run wrote in the output folder, apart from this one and the log. Early certificates lack this. */
  readonly outputs?: readonly { readonly name: string; readonly sha256: string }[];
  /** Where this run moved another program's results, if it did. The path starts from the output folder. */
  readonly movedTo?: string;
  readonly notices: readonly string[];
}
