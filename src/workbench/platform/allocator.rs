//! The program's allocator: huge pages for large arrays, and a plain message when memory runs out.
//!
//! Large formulas are a few large arrays, written once and read at random. Huge pages spare them most page
//! faults and TLB misses; `docs/speed.md` has the figures that pay for this `unsafe`.
//!
//! A virtual machine that hands free memory back to its host has only a few huge pages at hand, and each further one
//! costs far more than small ones do. So they are not spent on what is filled in order: a very large input, or an array
//! that grows.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

use crate::logic::memory;

const VERY_LARGE: usize = 32 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Pages {
    Small,
    Huge,
}

/// The allocator of the `twosat` program.
pub struct Allocator;

// SAFETY: each block is served by `mapped` or by `System`, chosen by its layout alone, and is resized and freed by
// the same one, since callers pass the layout that it has. A resize across the threshold is a copy between them.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let pages = if layout.size() < VERY_LARGE { Pages::Huge } else { Pages::Small };
        // SAFETY: the caller's promises are those that `System` needs.
        checked(if mapped::serves(layout) {
            mapped::map(layout.size(), pages)
        } else {
            unsafe { System.alloc(layout) }
        })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`. A fresh mapping is all zeros.
        checked(if mapped::serves(layout) {
            mapped::map(layout.size(), Pages::Huge)
        } else {
            unsafe { System.alloc_zeroed(layout) }
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the block came from the same one of the two, with this layout.
        unsafe {
            if mapped::serves(layout) { mapped::unmap(block, layout.size()) } else { System.dealloc(block, layout) }
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that `size` makes a valid layout with the old alignment, and that the block
        // has `layout`. The copy is between two live blocks, and no longer than either.
        unsafe {
            let new = Layout::from_size_align_unchecked(size, layout.align());
            match (mapped::serves(layout), mapped::serves(new)) {
                (false, false) => checked(System.realloc(block, layout, size)),
                (true, true) => checked(mapped::remap(block, layout.size(), size)),
                (_, is_large) => {
                    let moved = checked(if is_large { mapped::map(size, Pages::Small) } else { System.alloc(new) });
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, layout.size().min(size));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

#[inline]
fn checked(block: *mut u8) -> *mut u8 {
    if block.is_null() && !memory::may_fail() {
        out_of_memory();
    }
    block
}

/// Allocates nothing.
#[cold]
fn out_of_memory() -> ! {
    super::terminal::restore();
    let _ = std::io::stderr().write_all(b"error: this is too large for the memory that is free\n");
    super::exit(1)
}

#[cfg(target_os = "linux")]
mod mapped {
    use std::alloc::Layout;

    use super::Pages;

    const PAGE: usize = 2 << 20;

    #[inline]
    pub fn serves(layout: Layout) -> bool {
        layout.size() >= PAGE / 2 && layout.align() <= 4096
    }

    /// Whole huge pages, which recent kernels also align.
    fn rounded(size: usize) -> usize {
        size.next_multiple_of(PAGE)
    }

    fn or_null(block: *mut libc::c_void) -> *mut u8 {
        if block == libc::MAP_FAILED { std::ptr::null_mut() } else { block.cast() }
    }

    pub fn map(size: usize, pages: Pages) -> *mut u8 {
        let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: a new anonymous mapping, at an address that the kernel chooses, aliases nothing.
        let block = or_null(unsafe { libc::mmap(std::ptr::null_mut(), rounded(size), access, kind, -1, 0) });
        if !block.is_null() && pages == Pages::Huge {
            // SAFETY: this is advice about our own mapping, and changes none of its contents.
            unsafe { libc::madvise(block.cast(), rounded(size), libc::MADV_HUGEPAGE) };
        }
        block
    }

    /// # Safety
    /// `block` is from [`map`] or [`remap`] with `size`, and is not used again.
    pub unsafe fn unmap(block: *mut u8, size: usize) {
        // SAFETY: by the contract above.
        unsafe { libc::munmap(block.cast(), rounded(size)) };
    }

    /// # Safety
    /// `block` is from [`map`] or [`remap`] with `old`, and is not used again unless this fails.
    pub unsafe fn remap(block: *mut u8, old: usize, new: usize) -> *mut u8 {
        // SAFETY: by the contract above. The mapping keeps its contents and its advice.
        or_null(unsafe { libc::mremap(block.cast(), rounded(old), rounded(new), libc::MREMAP_MAYMOVE) })
    }
}

/// Elsewhere `System` serves every block, so only `serves` is ever called.
#[cfg(not(target_os = "linux"))]
mod mapped {
    pub fn serves(_: std::alloc::Layout) -> bool {
        false
    }

    pub fn map(_: usize, _: super::Pages) -> *mut u8 {
        std::ptr::null_mut()
    }

    pub unsafe fn unmap(_: *mut u8, _: usize) {}

    pub unsafe fn remap(_: *mut u8, _: usize, _: usize) -> *mut u8 {
        std::ptr::null_mut()
    }
}
