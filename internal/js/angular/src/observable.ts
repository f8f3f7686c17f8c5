// As much of RxJS's Observable as rules take and `callRule` gives.

interface Observer<T> {
  next(value: T): void;
  error(reason: unknown): void;
  complete(): void;
}

export interface Subscribable<T> {
  subscribe(observer: Observer<T>): unknown;
}

export type Later<T> = T | Subscribable<T> | Promise<T | Subscribable<T>>;

/** Returns the value, or a promise of the last one. */
export function settled<T>(value: T | Subscribable<T>): T | Promise<T> {
  if (typeof (value as Subscribable<T> | undefined)?.subscribe !== "function") return value as T | Promise<T>;
  return new Promise<T>((resolve, error) => {
    let last: T;
    (value as Subscribable<T>).subscribe({ next: (each) => (last = each), error, complete: () => resolve(last) });
  });
}

const ignore = (): void => {};
const unhandled = (reason: unknown): void => void Promise.reject(reason);

export class Observable<T> {
  constructor(private start: (observer: Observer<T>) => void) {}

  /** Each subscription calls `compute`. */
  static of<T>(compute: () => Promise<T>): Observable<T> {
    return new Observable<T>((observer) => void compute().then((value) => (observer.next(value), observer.complete()), observer.error));
  }

  subscribe(given?: Partial<Observer<T>> | Observer<T>["next"], error = unhandled, complete = ignore): { unsubscribe(): void } {
    const observer = typeof given === "function" ? { next: given } : given;
    const whole: Observer<T> = {
      next: (value) => observer?.next?.(value),
      error: (reason) => (observer?.error ? observer.error(reason) : error(reason)),
      complete: () => (observer?.complete ? observer.complete() : complete()),
    };
    this.start(Object.assign(whole, { add: ignore })); // which RxJS's operators call
    return { unsubscribe: ignore };
  }

  async toPromise(): Promise<T> {
    return settled<T>(this);
  }

  pipe(...operators: ((source: unknown) => unknown)[]): unknown {
    return operators.reduce<unknown>((source, operator) => operator(source), this);
  }

  /** This and the next are how RxJS works with an Observable that is not its own. */
  lift(operator: { call(observer: Observer<unknown>, source: unknown): void }): Observable<unknown> {
    return new Observable((observer) => operator.call(observer, this));
  }

  "@@observable"(): this {
    return this;
  }
}
