//! The ways to visit one set of stops, ending at one of them, that no other way beats.

/// An order of visits: four bits a stop, holding its number plus one, the last stop lowest.
#[derive(Clone, Copy, Default)]
pub struct Order(u64);

impl Order {
    pub fn then(self, stop: usize) -> Self {
        Self(self.0 << 4 | (stop as u64 + 1))
    }

    pub fn stops(self) -> impl Iterator<Item = usize> {
        let digits = (0..16).rev().map(move |place| (self.0 >> (4 * place) & 15) as usize);
        digits.filter_map(|digit| digit.checked_sub(1))
    }
}

/// Each way has a row of figures, of which lower is better.
#[derive(Clone, Default)]
pub struct Front {
    orders: Vec<Order>,
    rows: Vec<f64>,
}

impl Front {
    pub fn len(&self) -> usize {
        self.orders.len()
    }

    pub fn ways(&self, width: usize) -> impl Iterator<Item = (Order, &[f64])> {
        self.orders.iter().copied().zip(self.rows.chunks_exact(width))
    }

    pub fn offer(&mut self, order: Order, row: &[f64]) {
        let width = row.len();
        let beats = |a: &[f64], b: &[f64]| a.iter().zip(b).all(|(a, b)| a <= b);
        if self.rows.chunks_exact(width).any(|kept| beats(kept, row)) {
            return;
        }
        for way in (0..self.len()).rev() {
            if beats(row, &self.rows[way * width..][..width]) {
                self.orders.swap_remove(way);
                let last = self.len() * width;
                self.rows.copy_within(last.., way * width);
                self.rows.truncate(last);
            }
        }
        self.orders.push(order);
        self.rows.extend(row);
    }
}
