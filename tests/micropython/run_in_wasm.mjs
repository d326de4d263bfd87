// Runs a script on MicroPython with ulab. interpreters.py starts it.
import fs from 'fs';
import { pathToFileURL } from 'url';

const [micropythonFolder, script, ...libraryFolders] = process.argv.slice(2);
const { loadMicroPython } = await import(pathToFileURL(`${micropythonFolder}/micropython.mjs`));
const python = await loadMicroPython({
  url: `${micropythonFolder}/micropython-ulab.wasm`,
  heapsize: 64 << 20,
  stdout: (line) => fs.writeFileSync(1, `${line}\n`),
});

function copy(source, target) {
  if (fs.statSync(source).isDirectory()) {
    python.FS.mkdirTree(target);
    for (const name of fs.readdirSync(source)) copy(`${source}/${name}`, `${target}/${name}`);
  } else if (source.endsWith('.py')) {
    python.FS.writeFile(target, fs.readFileSync(source));
  }
}

for (const folder of libraryFolders) copy(folder, '/lib');
try {
  python.runPython('import sys, board_time; sys.modules["time"] = board_time');
  python.runPython(fs.readFileSync(script, 'utf8'));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
