export function useSlot<T>(first: T): [T, (next: T) => void];
