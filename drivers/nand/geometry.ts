export const SMALL_PAGE_SIZE = 512;
/** Two address cycles can number so many pages. */
const TWO_CYCLE_PAGES = 0x10000;

export interface Geometry {
  /** The data bytes of a page. */
  readonly pageSize: number;
  /** The spare bytes that follow them. */
  readonly oobSize: number;
  readonly eraseSize: number;
  /** Of the data bytes alone. */
  readonly size: number;
}

export const rawPageSize = ({ pageSize, oobSize }: Geometry): number => pageSize + oobSize;
export const pagesPerBlock = ({ pageSize, eraseSize }: Geometry): number => eraseSize / pageSize;
export const pageCount = ({ pageSize, size }: Geometry): number => size / pageSize;
export const blockCount = ({ eraseSize, size }: Geometry): number => size / eraseSize;

/** The old chips have an instruction set and a spare layout of their own. */
export const hasSmallPages = ({ pageSize }: Geometry): boolean => pageSize <= SMALL_PAGE_SIZE;

/** The spare byte that is not 0xff in the first or second page of a bad block. */
export const markerOffset = (geometry: Geometry): number => (hasSmallPages(geometry) ? 5 : 0);

export const columnCycles = (geometry: Geometry): number => (hasSmallPages(geometry) ? 1 : 2);
export const rowCycles = (geometry: Geometry): number => (pageCount(geometry) > TWO_CYCLE_PAGES ? 3 : 2);
