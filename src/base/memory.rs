//! Asks for memory ahead of need, since an allocation that fails would abort the process.

/// Whether this many more bytes could be allocated now. Asking touches no page.
pub fn has_room(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let outcome = probe.try_reserve_exact(bytes);
    // Otherwise a reservation that is never used could be optimized away.
    std::hint::black_box(probe.as_ptr());
    outcome.is_ok()
}
