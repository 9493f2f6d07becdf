import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { check } from "./checker";
import { BLANK, spansOf, tear, withWrite } from "./image";

/** The volumes after each write of an application, starting with what it found. */
function history(found, writes, firstNumber = 1) {
  const run = { found };
  const moments = [found];
  for (let index = 0; index < writes; index++) {
    const [now, position] = [moments[index], index % found.length];
    moments.push(now.with(position, withWrite(now[position], run, position, firstNumber + index)));
  }
  return moments;
}

const verdict = (images) => check(images.map((image, index) => ({ volume: `v${index}`, image })));

describe("the checker", () => {
  it("passes exactly the sets of volumes that existed at one moment", () => {
    const picks = fc.array(fc.integer({ min: 0, max: 16 }), { minLength: 1, maxLength: 4 });
    const property = fc.property(picks, fc.integer({ min: 0, max: 16 }), (times, restart) => {
      const first = history(
        times.map(() => BLANK),
        restart,
      );
      const moments = [...first, ...history(first.at(-1), 16 - restart, restart + 1).slice(1)];
      const images = times.map((time, position) => moments[time][position]);
      const existed = moments.some((moment) => moment.every((image, i) => image === images[i]));
      expect(verdict(images).consistent).toBe(existed);
    });
    fc.assert(property, { seed: 1, numRuns: 5000 });
  });

  it("names the newest write, or the volume that is behind or torn", () => {
    const moments = history([BLANK, BLANK], 9);
    expect(verdict(moments[7])).toEqual({ consistent: true, write: 7 });
    expect(verdict([moments[9][0], moments[6][1]]).reason).toMatch(/^v1 lacks .* write 9/);
    expect(verdict([tear(moments[4][0])]).reason).toBe("v0 is partly copied");
    expect(verdict([BLANK])).toEqual({ consistent: true, write: 0 });
  });

  it("judges part of an application, two applications, and volumes that none wrote", () => {
    const one = history([BLANK, BLANK, BLANK], 8).at(-1);
    const other = history([BLANK, BLANK], 5, 9).at(-1);
    expect(verdict(one.slice(1)).consistent).toBe(true);
    expect(verdict([...one, ...other, BLANK])).toEqual({ consistent: true, write: 13 });
    expect(verdict([one[0], one[1], BLANK]).consistent).toBe(false);
  });

  it("lists a volume's writes by application", () => {
    const recovered = history([BLANK, BLANK], 20)[5];
    expect(spansOf(history(recovered, 4, 21).at(-1)[0])).toEqual([
      { first: 1, last: 5, count: 3 },
      { first: 21, last: 23, count: 2 },
    ]);
  });
});
