// Alarm tones, modelled on IEC 60601-1-8: ten pulses for high priority, three for medium and two
// for low, each with harmonics so that it can be placed in a room. A fault has a falling tune.
import { wardChanged } from "../live/ward.js";

/** @typedef {keyof typeof BURSTS} Tone */

/** Times are in seconds; `every` is from the start of one burst to that of the next. */
const BURSTS = {
  high: {
    onsets: [0, 0.25, 0.5, 1, 1.25, 2, 2.25, 2.5, 3, 3.25],
    pitches: [784],
    length: 0.15,
    volume: 0.9,
    every: 8.4,
  },
  fault: { onsets: [0, 0.4, 0.8], pitches: [659, 523, 392], length: 0.2, volume: 0.8, every: 8 },
  medium: { onsets: [0, 0.4, 0.8], pitches: [523], length: 0.2, volume: 0.65, every: 16 },
  low: { onsets: [0, 0.4], pitches: [392], length: 0.2, volume: 0.45, every: 60 },
};
const HARMONICS = [0, 1, 0.7, 0.5, 0.35, 0.25];
const RISE = 0.15;

const audio = new AudioContext();
const wave = new PeriodicWave(audio, { imag: HARMONICS });

/** @type {{tone: Tone, repeatAt: number, output: GainNode} | undefined} */
let playing;

export const soundIsBlocked = () => audio.state !== "running";
export const soundUnblock = () => audio.resume();

/** @param {Tone} tone */
function burstPlay(tone) {
  const { onsets, pitches, length, volume, every } = BURSTS[tone];
  const output = new GainNode(audio, { gain: 0 });
  output.connect(audio.destination);
  for (const [index, onset] of onsets.entries()) {
    const start = audio.currentTime + 0.05 + onset;
    const frequency = pitches[index % pitches.length];
    const pulse = new OscillatorNode(audio, { periodicWave: wave, frequency });
    output.gain
      .setValueAtTime(0, start)
      .linearRampToValueAtTime(volume, start + length * RISE)
      .setValueAtTime(volume, start + length * (1 - RISE))
      .linearRampToValueAtTime(0, start + length);
    pulse.connect(output);
    pulse.start(start);
    pulse.stop(start + length);
  }
  return { tone, output, repeatAt: performance.now() + every * 1000 };
}

/**
 * Keeps a tone sounding, or none. Call it at least once a second.
 * @param {Tone | undefined} tone
 * @param {boolean} afresh whether to start a burst even if the last was recent
 */
export function soundKeep(tone, afresh) {
  if (playing && playing.tone === tone && !afresh && performance.now() < playing.repeatAt) return;
  playing?.output.disconnect();
  playing = tone && !soundIsBlocked() ? burstPlay(tone) : undefined;
}

audio.onstatechange = wardChanged;
// Not on pointerdown: the banner would go, and move the page under a click in progress.
for (const gesture of ["click", "keydown"]) addEventListener(gesture, soundUnblock, true);
