import { InputError } from '../../base/input-error.js';
import { isFolder } from '../../base/paths.js';

/**
 * Arguments as a user of Windows meant them. There `\"` stands for a quote, so `"C:\my project\"` arrives with a quote in
 * place of its last backslash, and with all the later arguments joined to it. PowerShell completes folders in that form.
 */
export function mendWindowsArguments(args: readonly string[]): string[] {
  return args.map((arg) => {
    if (arg === '/?') return '--help';
    const [whole, folder, rest] = /^([^"]+)"(.*)$/.exec(arg) ?? [];
    if (!whole || !/[\\ ]/.test(folder) || rest.includes('"')) return arg;
    if (rest === '') return folder;
    if (!isFolder(folder)) return arg;
    throw new InputError(
      `${folder}\\: Windows joins the later arguments to a quoted name that ends in a backslash. Leave that backslash out.`,
    );
  });
}
