/** The part of buffer-layout that this project uses. The package ships no types. */
declare module 'buffer-layout' {
  class Layout<T> {
    constructor(span: number, property?: string);
    span: number;
    property?: string;
    decode(bytes: Buffer, offset?: number): T;
    encode(value: T, bytes: Buffer, offset?: number): number;
  }
  class Structure<T> extends Layout<T> {
    fields: Layout<unknown>[];
    offsetOf(property: string): number | undefined;
  }
  const layouts: {
    Layout: typeof Layout;
    u8(property?: string): Layout<number>;
    u16(property?: string): Layout<number>;
    s16(property?: string): Layout<number>;
    u32(property?: string): Layout<number>;
    s32(property?: string): Layout<number>;
    u32be(property?: string): Layout<number>;
    s32be(property?: string): Layout<number>;
    ns64(property?: string): Layout<number>;
    ns64be(property?: string): Layout<number>;
    blob(length: number, property?: string): Layout<Buffer>;
    seq<T>(element: Layout<T>, count: number, property?: string): Layout<T[]>;
    struct<T>(fields: Layout<unknown>[], property?: string): Structure<T>;
  };
  export type { Layout, Structure };
  export default layouts;
}
