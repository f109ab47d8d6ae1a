// Many more of the random cases on which the tests ask all methods to agree.
import { agreementOn } from '../packages/vcycle/test/agreement';
import { drawChoices } from '../packages/vcycle/test/random-cases';
import { verdict } from './table';

export async function agreementStudy(): Promise<void> {
  let [compared, failed] = [0, 0];
  for (const drawn of [...drawChoices(1, 8), ...drawChoices(2027, 192)]) {
    const { compared: pairs, faults } = await agreementOn(drawn, 50_000);
    compared += pairs;
    failed += faults.length;
    if (faults.length > 0) console.log(JSON.stringify(drawn), faults);
  }
  console.log(`200 cases: ${compared} pairs of bars, and ${failed} disagreements or failed runs.`);
  verdict(failed === 0, 'the methods agree within their error bars');
}
