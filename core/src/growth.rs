//! Growing the lists that have an entry for each symbol.

/// Lengthens a list to at least `len`. It leaves a sixteenth to spare, where a `Vec` on its own
/// would double, and so double a large analysis at its first edit.
pub(crate) fn lengthen<T>(list: &mut Vec<T>, len: usize, fill: impl FnMut() -> T) {
    if len > list.capacity() {
        list.reserve_exact(len + len / 16 + 16 - list.len());
    }
    if len > list.len() {
        list.resize_with(len, fill);
    }
}

/// Adds an entry, with the same thrift.
pub(crate) fn push<T>(list: &mut Vec<T>, entry: T) {
    if list.len() == list.capacity() {
        list.reserve_exact(list.len() / 16 + 16);
    }
    list.push(entry);
}
