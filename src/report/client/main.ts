import type { Figure, PageData } from '../data.js';
import { runChart, targetChart } from './charts.js';
import { Atlas } from './map.js';
import { offerToSave } from './save.js';
import { failureChart, histogram } from './stress-charts.js';
import { tradeOffChart } from './trade-off-chart.js';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '{}') as PageData;
const atlas = data.units && new Atlas(data.units);

function draw(figure: Figure): Element[] {
  switch (figure.kind) {
    case 'classes':
      return atlas?.classMap(figure) ?? [];
    case 'values':
      return atlas?.valueMap(figure) ?? [];
    case 'targets':
      return targetChart(figure);
    case 'runs':
      return runChart(figure);
    case 'trade-off':
      return tradeOffChart(figure);
    case 'histogram':
      return histogram(figure);
    case 'failures':
      return failureChart(figure);
  }
}

for (const [id, figure] of Object.entries(data.figures)) {
  const place = document.getElementById(id);
  place?.append(...draw(figure));
  if (place?.parentElement) offerToSave(place.parentElement);
}
addEventListener('beforeprint', () =>
  document.querySelectorAll('details').forEach((details) => (details.open ||= details.matches('.printed'))),
);
document.body.dataset.drawn = 'yes';
