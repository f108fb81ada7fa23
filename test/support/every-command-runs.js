// Fails a run of the whole suite in which some command never ran. command-runs.ts takes the notes.

/** Only a whole run that passed shows what the tests leave out. */
async function isComplete(vitest, files) {
  const allFiles = await vitest.globTestSpecifications();
  const tests = files.flatMap((file) => [...file.children.allTests()]);
  const allPassed = files.every((file) => file.ok()) && tests.every((test) => test.result().state === 'passed');
  return files.length === allFiles.length && allPassed;
}

async function judge(vitest, files) {
  if (!(await isComplete(vitest, files))) return;
  const [first, ...others] = files.map((file) => file.meta().commandsNotRun);
  const neverRun = first.filter((name) => others.every((notRun) => notRun.includes(name)));
  if (neverRun.length === 0) {
    vitest.logger.log('Every command was run.');
    return;
  }
  const list = neverRun.map((name) => `  ${name}`).join('\n');
  vitest.logger.error(`No test runs these commands on a board in its own process:\n${list}`);
  process.exitCode = 1;
}

/** A plugin adds the reporter, because `--reporter` would replace one that the configuration lists. */
export const everyCommandRuns = {
  name: 'every-command-runs',
  configureVitest({ vitest }) {
    vitest.config.reporters.push({ onTestRunEnd: (files) => judge(vitest, files) });
  },
};
