//! Takes small blocks from mimalloc, and large ones from the system.
//!
//! Compiling a schema makes millions of small blocks, and takes a fifth less time with mimalloc.
//! A model is a few large ones, which the system can grow without a copy: with mimalloc alone, a
//! large model takes a tenth more memory.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Write;

use mimalloc::MiMalloc;

/// From this size on, a block comes from the system.
const LARGE: usize = 32 << 10;

struct BySize;

#[global_allocator]
static ALLOCATOR: BySize = BySize;

fn is_large(size: usize) -> bool {
    size >= LARGE
}

/// Ends the program with an error if there was no memory, where Rust would abort.
///
/// A large block of bytes may be refused: that is a file's text, and its reader says which file it was.
fn checked(block: *mut u8, size: usize, alignment: usize) -> *mut u8 {
    let may_be_refused = is_large(size) && alignment == align_of::<u8>();
    if block.is_null() && !may_be_refused {
        let _ = std::io::stderr().write_all(b"error: out of memory\n");
        std::process::exit(2);
    }
    block
}

// SAFETY: a block's size picks its allocator, and callers must pass that size whenever they free or
// resize it. So each block goes back to where it came from. All else is passed on unchanged.
unsafe impl GlobalAlloc for BySize {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let block = if is_large(layout.size()) {
            unsafe { System.alloc(layout) }
        } else {
            unsafe { MiMalloc.alloc(layout) }
        };
        checked(block, layout.size(), layout.align())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        let block = if is_large(layout.size()) {
            unsafe { System.alloc_zeroed(layout) }
        } else {
            unsafe { MiMalloc.alloc_zeroed(layout) }
        };
        checked(block, layout.size(), layout.align())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        if is_large(layout.size()) {
            unsafe { System.dealloc(block, layout) }
        } else {
            unsafe { MiMalloc.dealloc(block, layout) }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        let resized = match (is_large(layout.size()), is_large(new_size)) {
            (true, true) => unsafe { System.realloc(block, layout, new_size) },
            (false, false) => unsafe { MiMalloc.realloc(block, layout, new_size) },
            // SAFETY: the caller vouches that the new size makes a valid layout. The two blocks
            // are distinct, and each holds the bytes that are copied.
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, layout.size().min(new_size));
                    self.dealloc(block, layout);
                }
                moved
            },
        };
        checked(resized, new_size, layout.align())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_block_keeps_its_bytes_as_it_passes_from_one_allocator_to_the_other() {
        let counting = || (0..=u8::MAX).cycle();
        let mut bytes: Vec<u8> = counting().take(100).collect();
        bytes.extend(counting().skip(100).take(4 * super::LARGE));
        assert!(bytes.iter().copied().eq(counting().take(bytes.len())));
        bytes.truncate(300);
        bytes.shrink_to_fit();
        assert!(bytes.iter().copied().eq(counting().take(300)));
    }
}
