// What the analysis may assume about the standard library. Each list errs on the side of leaving a name out.

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

export const SCALARS = words("u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char");

/** Types that do not hand a method call on to a type of the user's. */
export const PLAIN_TYPES = words("str String Vec VecDeque Option Result Cell RefCell HashMap BTreeMap HashSet NonNull");

/** By the last two segments of the path. */
export const SAFE_FUNCTIONS = words(`prelude::Some prelude::Ok prelude::Err prelude::drop prelude::size_of
  prelude::align_of prelude::size_of_val prelude::align_of_val Option::Some Result::Ok Result::Err mem::drop mem::forget
  mem::size_of mem::align_of mem::size_of_val mem::align_of_val mem::swap mem::replace mem::take mem::needs_drop
  mem::discriminant ptr::null ptr::null_mut ptr::eq ptr::from_ref ptr::from_mut ptr::slice_from_raw_parts
  ptr::slice_from_raw_parts_mut cmp::min cmp::max hint::black_box hint::spin_loop intrinsics::likely
  intrinsics::unlikely convert::identity slice::from_ref
  slice::from_mut iter::once iter::repeat iter::empty process::exit process::abort process::id env::var env::args
  Vec::new Vec::with_capacity Vec::from String::new String::from String::with_capacity String::from_utf8 str::from_utf8
  Box::new Box::into_raw Box::leak Box::pin Rc::new Arc::new Cell::new RefCell::new UnsafeCell::new Mutex::new
  MaybeUninit::new MaybeUninit::uninit MaybeUninit::zeroed ManuallyDrop::new NonNull::new NonNull::dangling
  CString::new Default::default Clone::clone From::from Into::into HashMap::new BTreeMap::new`);

export const SAFE_SCALAR_FUNCTIONS = /^(?:from|try_from|default|from_(?:le|be|ne)(?:_bytes)?|from_bits|min|max|pow)$/;

/** Safe on every scalar, pointer, slice and plain type that has them, and their result is a scalar or `()`. */
export const SCALAR_METHODS = words(`len is_empty capacity is_null is_some is_none is_ok is_err contains starts_with
  ends_with contains_key count_ones count_zeros leading_zeros trailing_zeros wrapping_add wrapping_sub wrapping_mul
  wrapping_neg wrapping_shl wrapping_shr saturating_add saturating_sub saturating_mul rotate_left rotate_right swap_bytes
  to_le to_be to_bits abs pow sqrt is_power_of_two push push_str clear reserve truncate extend_from_slice
  copy_from_slice fill sort reverse`);

/** Safe on every scalar, slice and plain type that has them. Raw pointers have unsafe methods by some of these names. */
export const SAFE_METHODS = words(`clone to_string to_owned to_vec into iter iter_mut into_iter chars bytes as_bytes
  as_str as_slice as_mut_slice as_ptr as_mut_ptr first last get get_mut pop insert remove split_at trim unwrap expect
  unwrap_or unwrap_or_default unwrap_or_else map map_err and_then ok ok_or or min max checked_add checked_sub checked_mul
  to_le_bytes to_be_bytes to_ne_bytes eq ne cmp set borrow borrow_mut`);

export const UNSAFE_POINTER_METHODS = /^(?:read|write|add|sub|offset)(?:_unaligned|_volatile)?$/;
export const SAFE_POINTER_METHODS = /^(?:is_null|cast(?:_mut|_const)?|wrapping_(?:add|sub|offset)|addr|align_offset)$/;

/** Attributes that leave a body as it is written. */
export const INERT_ATTRIBUTES =
  /^(?:allow|expect|warn|deny|forbid|cfg|doc|inline|cold|must_use|deprecated|test|bench|ignore|should_panic|track_caller|no_mangle|export_name|link_section|unsafe|target_feature|path|macro_use|macro_export|collapse_debuginfo|link|link_name|instruction_set|naked|no_implicit_prelude|no_std|no_main|feature|recursion_limit|type_length_limit|crate_type|crate_name|windows_subsystem|used|derive|repr|non_exhaustive|automatically_derived|panic_handler|global_allocator|proc_macro\w*|(?:rustfmt|clippy|diagnostic)::\w+)$/;

export function isStandardCrate(name: string | undefined): boolean {
  return name === "std" || name === "core" || name === "alloc";
}
