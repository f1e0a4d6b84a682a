//! A list of interactions holds each as the numbers of its values. They may differ in strength.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Interactions {
    values: Vec<u32>,
    /// Where each interaction ends among the values.
    ends: Vec<u32>,
}

impl Interactions {
    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[u32] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.values[start as usize..self.ends[index] as usize]
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub(crate) fn push(&mut self, values: impl IntoIterator<Item = u32>) {
        self.values.extend(values);
        self.ends.push(self.values.len() as u32);
    }

    /// The interactions with these indices, in this order.
    pub(crate) fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        indices.into_iter().map(|index| self.get(index)).collect()
    }
}

impl<'a> Extend<&'a [u32]> for Interactions {
    fn extend<I: IntoIterator<Item = &'a [u32]>>(&mut self, interactions: I) {
        interactions.into_iter().for_each(|values| self.push(values.iter().copied()));
    }
}

impl<'a> FromIterator<&'a [u32]> for Interactions {
    fn from_iter<I: IntoIterator<Item = &'a [u32]>>(interactions: I) -> Self {
        let mut list = Self::default();
        list.extend(interactions);
        list
    }
}
