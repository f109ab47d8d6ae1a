import { activeBalances, type Balance, brief, type Result, roughly } from '@vcycle/core';
import { type Markup, markup } from '../markup';

/** A mesh file may name hundreds. */
const MOST_BOUNDARIES = 24;

/** A column for mass, for heat and for each scalar, and a row for each boundary that any of them crosses. */
export function balanceSection(result: Result): Markup | false {
  const columns = activeBalances(result);
  if (columns.length === 0) return false;
  const row = (label: string, text: (balance: Balance) => string, total = false) =>
    markup`<tr${total && markup` class="answer"`}><td>${label}</td>${columns.map(([, balance]) => markup`<td>${text(balance)}</td>`)}</tr>`;
  const crossed = Object.keys(columns[0][1].boundaries).filter((name) =>
    columns.some(([, { boundaries }]) => boundaries[name] !== 0),
  );
  const transient = result.case.time !== undefined;
  const reference = result.balances?.heat?.referenceTemperature;
  return markup`<h2>Balances</h2><div class="scrolls"><table><tr><th></th>${columns.map(([name]) => markup`<th>${name}</th>`)}</tr>
${crossed.slice(0, MOST_BOUNDARIES).map((name) => row(`In through ${name}`, ({ boundaries }) => brief(boundaries[name])))}
${row('All that enters', (balance) => brief(balance.in), true)}
${columns.some(([, { produced }]) => produced !== 0) && row('Produced by sources', ({ produced }) => brief(produced), true)}
${row('All that leaves', ({ out }) => brief(out), true)}
${row(transient ? 'Stored, or imbalance' : 'Imbalance', ({ leftOver }) => (transient ? brief : roughly)(leftOver), true)}</table></div>
<p class="quiet">These are rates on the finest grid${transient && ' at the last time'}, with no error bar. In plane flow they are per unit of depth.${reference !== undefined && ` The heat that the fluid carries counts from T = ${brief(reference)}, which is that of the coldest inflow.`}${crossed.length > MOST_BOUNDARIES && ` The rows show ${MOST_BOUNDARIES} of ${crossed.length} boundaries, and result.json has all.`}</p>`;
}
