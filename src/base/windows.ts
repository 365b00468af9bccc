import { spawnSync } from 'node:child_process';
import { win32 } from 'node:path';

const DEVICE = /^(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\.|$)/i;
const TOOL_MILLISECONDS = 15_000;

export function onWindows(): boolean {
  return process.platform === 'win32';
}

/**
 * Why Windows does not allow a name for a file or a folder, if it does not. Node.js would create many of them all the
 * same, and then no other program could open or delete them.
 */
export function faultOfName(name: string): string | undefined {
  const sign = /[<>:"|?*]|[^ -\uffff]/.exec(name)?.[0];
  if (sign) return `Windows allows no ${sign < ' ' ? 'tab or control character' : sign} in a name`;
  if (/[. ]$/.test(name)) return 'Windows allows no name that ends in a dot or a space';
  const device = DEVICE.exec(name)?.[1];
  return device && `Windows keeps the name ${device.toUpperCase()} for a device`;
}

/** The same, for every name in an absolute path. */
export function faultOfPath(path: string): string | undefined {
  return path.slice(win32.parse(path).root.length).split(/[\\/]/).map(faultOfName).find(Boolean);
}

/** What one of Windows' own programs prints. Empty if it is missing, forbidden or too slow. */
function askWindows(program: string, ...args: string[]): string {
  // By its full path, since Windows would look in the project's folder first.
  const path = win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', program);
  return spawnSync(path, args, { encoding: 'latin1', timeout: TOOL_MILLISECONDS, windowsHide: true }).stdout ?? '';
}

/** The code page in which programs on this computer write plain text, such as 1251. */
export function systemCodePage(): number | undefined {
  const key = String.raw`HKLM\SYSTEM\CurrentControlSet\Control\Nls\CodePage`;
  return Number(/REG_SZ\s+(\d+)/.exec(askWindows('reg.exe', 'query', key, '/v', 'ACP'))?.[1]) || undefined;
}

/** The file name of the program that started this one, such as `explorer.exe`. */
export function parentProgram(): string | undefined {
  const row = askWindows('tasklist.exe', '/FI', `PID eq ${process.ppid}`, '/FO', 'CSV', '/NH');
  return new RegExp(`^"([^"]+)","${process.ppid}"`, 'm').exec(row)?.[1];
}
