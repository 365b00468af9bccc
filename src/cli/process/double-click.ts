import { spawnSync } from 'node:child_process';
import { dirname, isAbsolute, resolve } from 'node:path';
import { isatty } from 'node:tty';
import { isFile, isFolder, resolveLoosely } from '../../base/paths.js';
import { onWindows, parentProgram } from '../../base/windows.js';
import { isStandalone } from './own-command.js';

/** Terminal gives a new shell its command at once, but the shell may be slow to start. */
const NEW_SHELL_SECONDS = 15;

/** How the process was started. The questions about its parent take time, so they are asked last. */
export interface Start {
  readonly platform: NodeJS.Platform;
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd: string;
  readonly home: string;
  /** The single executable, as its caller named it. Undefined under Node.js. */
  readonly executable: string | undefined;
  /** Whether all three standard streams are a console. */
  readonly inConsole: boolean;
  readonly parentProgram: () => string | undefined;
  readonly parentSeconds: () => number | undefined;
}

/** The project that a double click on this process meant, if it was started by one. */
export function doubleClickedProject(args: readonly string[]): string | undefined {
  if (!onWindows() && process.platform !== 'darwin') return undefined;
  return clickedProject({
    platform: process.platform,
    args,
    env: process.env,
    cwd: process.cwd(),
    home: process.env.HOME ?? '',
    executable: !isStandalone() ? undefined : onWindows() ? process.execPath : process.argv0,
    inConsole: [0, 1, 2].every((stream) => isatty(stream)),
    parentProgram,
    parentSeconds,
  });
}

/**
 * A folder, which need not hold a project, or a file that was dropped on the executable. Undefined for a launcher or a
 * shell, and in any doubt: a launcher may open a console for us too, and would wait for ever if we waited for a key.
 */
export function clickedProject(start: Start): string | undefined {
  const { platform, args, env, cwd, executable } = start;
  if (executable === undefined || !start.inConsole) return undefined;
  if (platform === 'darwin') {
    // Finder opens a Terminal window, and has its new shell run the full path from the home folder.
    const likely =
      args.length === 0 && env.TERM_PROGRAM === 'Apple_Terminal' && cwd === start.home && isAbsolute(executable);
    return likely && (start.parentSeconds() ?? Infinity) <= NEW_SHELL_SECONDS ? dirname(executable) : undefined;
  }
  // cmd sets PROMPT. That spares a batch file the question below, and CLUZ rewrites input.dat 2 seconds after a launch.
  if (platform !== 'win32' || env.PROMPT !== undefined || args.length > 1) return undefined;
  const dropped = args.length === 0 ? undefined : resolve(cwd, args[0]);
  if (dropped !== undefined && !isFile(dropped) && !isFolder(dropped)) return undefined;
  if (start.parentProgram()?.toLowerCase() !== 'explorer.exe') return undefined;
  // A shortcut may start in a project's folder. "Run as administrator" starts in Windows' own.
  return dropped ?? (holdsProject(cwd) ? cwd : dirname(executable));
}

export function holdsProject(folder: string): boolean {
  return isFile(resolveLoosely(folder, 'input.dat'));
}

/** How long the parent has run, if that is under an hour. */
function parentSeconds(): number | undefined {
  const { stdout } = spawnSync('/bin/ps', ['-o', 'etime=', '-p', String(process.ppid)], { encoding: 'utf8' });
  const time = /^\s*(\d+):(\d+)\s*$/.exec(stdout ?? '');
  return time ? 60 * Number(time[1]) + Number(time[2]) : undefined;
}
