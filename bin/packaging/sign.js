import { execFileSync } from 'node:child_process';

/** Signs a macOS executable without a certificate, which is enough for Apple's processors to run it. */
export function signAdHoc(path) {
  if (process.platform === 'darwin') execFileSync('codesign', ['--force', '--sign', '-', path]);
}
