/** A lag that is stated at `lagsAtHz`, in samples at `samplingRate`. With null it stands as it is. Zero stays zero. */
export function lagAt(samplingRate: number, lagsAtHz: number | null, lag: number): number {
  return lagsAtHz === null || lag === 0 ? lag : Math.max(1, Math.round((lag * samplingRate) / lagsAtHz));
}
