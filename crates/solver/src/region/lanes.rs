//! Four numbers of single precision, worked on at once. Only operations that round alike on every
//! processor are used, so runs repeat.

use wide::bytemuck::{self, Pod};
use wide::{f32x4, u32x4};

pub type Lanes = f32x4;

/// The most entries of a route in columns: its stops, its two ends, and a block of padding.
pub const ENTRIES: usize = 128;
/// Stands for "no limit" and "no way". Sums of a few stay finite.
pub const HUGE: f32 = 1e30;

/// One number for each entry of a route. Indices wrap round, which spares the bounds checks.
#[derive(Clone)]
#[repr(align(16))]
pub struct Column<T = f32>([T; ENTRIES + 4]);

impl<T: Copy + Default> Default for Column<T> {
    fn default() -> Self {
        Self([T::default(); ENTRIES + 4])
    }
}

impl<T: Pod> Column<T> {
    #[inline(always)]
    pub fn get(&self, at: usize) -> T {
        self.0[at % ENTRIES]
    }

    #[inline(always)]
    pub fn set(&mut self, at: usize, value: T) {
        self.0[at % ENTRIES] = value;
    }

    #[inline(always)]
    pub fn four(&self, at: usize) -> [T; 4] {
        let at = at % ENTRIES;
        [self.0[at], self.0[at + 1], self.0[at + 2], self.0[at + 3]]
    }

    /// Read as bytes, or WebAssembly would load the four one by one.
    #[inline(always)]
    pub fn bits(&self, at: usize) -> u32x4 {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&self.0[at % ENTRIES..][..4]))
    }

    #[inline(always)]
    pub fn set_bits(&mut self, at: usize, bits: u32x4) {
        bytemuck::cast_slice_mut(&mut self.0[at % ENTRIES..][..4])
            .copy_from_slice(bytemuck::bytes_of(&bits));
    }

    /// Moves four entries one place up.
    #[inline(always)]
    pub fn shift(&mut self, at: usize) {
        self.set_bits(at + 1, self.bits(at));
    }

    #[inline(always)]
    pub fn entries(&self) -> &[T] {
        &self.0
    }
}

impl Column {
    #[inline(always)]
    pub fn lanes(&self, at: usize) -> Lanes {
        Lanes::from_bits(self.bits(at))
    }

    #[inline(always)]
    pub fn set_lanes(&mut self, at: usize, lanes: Lanes) {
        self.set_bits(at, lanes.to_bits());
    }
}

#[inline(always)]
pub fn splat(value: f32) -> Lanes {
    Lanes::splat(value)
}

/// The indices of the four entries from `at` on.
#[inline(always)]
pub fn indices(at: usize) -> u32x4 {
    u32x4::splat(at as u32) + u32x4::from([0, 1, 2, 3])
}

/// For each lane, the one before it.
#[inline(always)]
pub fn preceding(earlier: Lanes, block: Lanes) -> Lanes {
    let (earlier, block) = (earlier.to_array(), block.to_array());
    Lanes::from([earlier[3], block[0], block[1], block[2]])
}

#[inline(always)]
pub fn least_lane(lanes: Lanes) -> f32 {
    let [a, b, c, d] = lanes.to_array();
    let pairs = lanes.fast_min(Lanes::from([c, d, a, b]));
    let [a, b, c, d] = pairs.to_array();
    pairs.fast_min(Lanes::from([b, a, d, c])).to_array()[0]
}

/// Rounds to whole numbers. The library's way is slow on processors that lack an instruction for it.
#[inline(always)]
pub fn nearest(lanes: Lanes) -> Lanes {
    let no_fraction = splat((3 << 22) as f32);
    (lanes + no_fraction) - no_fraction
}

/// Browsers compile the plain form to a branch, which often mispredicts.
#[inline(always)]
pub fn greater(a: f32, b: f32) -> f32 {
    match cfg!(target_arch = "wasm32") {
        true => splat(b).fast_max(splat(a)).to_array()[0],
        false if a > b => a,
        false => b,
    }
}

#[inline(always)]
pub fn lesser(a: f32, b: f32) -> f32 {
    match cfg!(target_arch = "wasm32") {
        true => splat(b).fast_min(splat(a)).to_array()[0],
        false if a < b => a,
        false => b,
    }
}
