"use strict";

// Small functions on lists.
const unique = (items) => [...new Set(items)];
const sum = (items, of = (item) => item) => items.reduce((total, item) => total + of(item), 0);
const mean = (items, of) => sum(items, of) / items.length;
const largestFirst = (items, of) => [...items].sort((a, b) => of(b) - of(a));
const positions = (items) => items.map((_, at) => at);

function extremes(items, of) {
  const sorted = largestFirst(items, of);
  return { highest: sorted[0], lowest: sorted.at(-1) };
}

// The `count` largest items, in the order that they have.
function largestInOrder(items, of, count) {
  const kept = new Set(largestFirst(items, of).slice(0, count));
  return items.filter((item) => kept.has(item));
}

function grouped(items, by) {
  const groups = new Map();
  for (const item of items) {
    const key = by(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(item);
  }
  return [...groups.values()];
}
