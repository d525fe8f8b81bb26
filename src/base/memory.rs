//! Large allocations: whether they would succeed, and how to make them quick to touch.

use bytemuck::Pod;
use memmap2::MmapMut;
use std::ops::{Deref, DerefMut};

/// The bytes of a huge page on x86-64, and on most ARM systems.
const HUGE_PAGE: usize = 2 << 20;
/// Clearing a huge page takes about as long as the faults of this many bytes of small ones.
const WORTH_A_HUGE_PAGE: usize = 256 << 10;

/// Whether this many more bytes could be allocated now. Asking touches no page. An allocation
/// that failed would abort the process.
pub fn has_room(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let outcome = probe.try_reserve_exact(bytes);
    // Otherwise a reservation that is never used could be optimized away.
    std::hint::black_box(probe.as_ptr());
    outcome.is_ok()
}

/// A list of zeros to be overwritten. A large one asks for huge pages, since a fault on each small
/// one takes longer than most kernels do to fill it.
pub struct Pages<T>(Backing<T>);

enum Backing<T> {
    Heap(Vec<T>),
    /// With the number of items.
    Mapped(MmapMut, usize),
}

impl<T: Pod> Pages<T> {
    pub fn zeroed(count: usize) -> Self {
        let bytes = count.saturating_mul(size_of::<T>());
        let mapped = (bytes >= WORTH_A_HUGE_PAGE).then(|| huge_pages(bytes)).flatten();
        Self(match mapped {
            Some(map) => Backing::Mapped(map, count),
            None => Backing::Heap(vec![T::zeroed(); count]),
        })
    }
}

fn huge_pages(bytes: usize) -> Option<MmapMut> {
    let map = MmapMut::map_anon(bytes.checked_next_multiple_of(HUGE_PAGE)?).ok()?;
    // Small pages serve too, if the system has no others.
    #[cfg(target_os = "linux")]
    drop(map.advise(memmap2::Advice::HugePage));
    Some(map)
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Backing::Heap(items) => items,
            Backing::Mapped(map, count) => bytemuck::cast_slice(&map[..count * size_of::<T>()]),
        }
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Backing::Heap(items) => items,
            Backing::Mapped(map, count) => {
                bytemuck::cast_slice_mut(&mut map[..*count * size_of::<T>()])
            }
        }
    }
}
