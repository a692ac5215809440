/** Names each skipped test with its reason, and closes with one plain line of totals. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const tests = modules.flatMap((module) => [...module.children.allTests()]);
    const inState = (state) => tests.filter((test) => test.result().state === state);
    for (const test of inState('skipped')) {
      if (test.result().note) console.log(`skipped, ${test.result().note}: ${test.fullName}`);
    }
    console.log(
      `${inState('passed').length} passed, ${inState('failed').length} failed, ${inState('skipped').length} skipped`,
    );
  }
}
