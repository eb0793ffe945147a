// These two spare the array that `splice` would make.

export function insertAt<T>(items: T[], index: number, item: T): void {
  for (let i = items.length; i > index; i--) items[i] = items[i - 1];
  items[index] = item;
}

export function removeAt<T>(items: T[], index: number): void {
  for (let i = index + 1; i < items.length; i++) items[i - 1] = items[i];
  items.pop();
}
