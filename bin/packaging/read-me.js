// The short text at the top of each archive.

const FIRST_RUN = {
  win32:
    () => `Unpack the whole archive first. Copy marxan-exact.exe into the folder "example", and double-click it there. It solves
the project, and writes the results and a report to "output".
Do the same in any folder that holds an input.dat.

The file is not signed, so Windows may say that it protected your PC. Choose "More info", then "Run anyway".

In PowerShell, in this folder:

    .\\marxan-exact.exe example
    .\\marxan-exact.exe --help`,

  darwin: (
    signed,
  ) => `macOS blocks a downloaded program that Apple has not notarised. To allow this one, open Terminal in this folder and run,
once, before you copy it anywhere:

    xattr -dr com.apple.quarantine marxan-exact${signed ? '' : '; codesign --force --sign - marxan-exact'}

Then solve the example, or name any other folder that holds an input.dat:

    ./marxan-exact example
    ./marxan-exact --help

You can also copy marxan-exact into such a folder, and double-click it there.`,

  linux: () => `In a terminal in this folder, solve the example, or name any other folder that holds an input.dat:

    ./marxan-exact example
    ./marxan-exact --help`,
};

export function readMe({ version, platform, system, signed }) {
  const text = `marxan-exact ${version} for ${platform}

A drop-in replacement for the Marxan executable. It reads the same project folder and writes the same files, but its
best plan meets every target that can be met, and comes with a proof of how close to optimal it is. It is not
affiliated with or endorsed by Marxan's authors.

FIRST RUN

${FIRST_RUN[system](signed)}

"example-zones" is a project for Marxan with Zones, and is solved in the same way.

IN PLACE OF MARXAN

The executable needs nothing installed, and works alone in any folder and under any name, such as Marxan's own.
docs/pipelines.md has the steps for QMarxan, CLUZ, Zonae Cogito, Marxan Connect and others, and says what has been
tested on which system. docs/tutorial.md is the way into the manual.

Only reading and writing GIS files needs more: keep marxan-exact-spatial.cjs and the whole folder "gdal" beside the
executable.

LICENCES

LICENSE.txt is ours. The executable holds Node.js (NODE-LICENSE.txt) and the packages in THIRD-PARTY-NOTICES.txt.
The folder "gdal" holds gdal3.js, which is under the LGPL. Its README.txt gives the source and says how to replace it.
`;
  return system === 'win32' ? text.replaceAll('\n', '\r\n') : text;
}
