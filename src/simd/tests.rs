//! Each lane operation against its scalar meaning, on every back end.

use super::*;

fn bytes<V: Lanes>(vector: V) -> Vec<i8> {
    let mut bytes = vec![0; V::BYTES];
    vector.store(&mut bytes);
    bytes
}

fn words<V: Lanes>(vector: V) -> Vec<u64> {
    let mut words = vec![0; V::WORDS];
    vector.store_words(&mut words);
    words
}

struct ByteOperations;

impl Kernel for ByteOperations {
    type Output = ();

    fn run<V: Lanes>(self) {
        let mut pairs: Vec<_> = (0..=u16::MAX).map(|i| (i as i8, (i >> 8) as i8)).collect();
        fastrand::Rng::with_seed(1).shuffle(&mut pairs);
        for pairs in pairs.chunks(V::BYTES) {
            let (left, right): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
            let (a, b) = (V::load(&left), V::load(&right));
            let check = |vector: V, meaning: &dyn Fn(i8, i8) -> i8| {
                assert!(bytes(vector).into_iter().eq(pairs.iter().map(|&(a, b)| meaning(a, b))));
            };
            check(V::splat(left[0]), &|_, _| left[0]);
            check(a & b, &|a, b| a & b);
            check(a | b, &|a, b| a | b);
            check(a ^ b, &|a, b| a ^ b);
            check(a.and_not(b), &|a, b| a & !b);
            check(a.add(b), &i8::wrapping_add);
            check(a.sub(b), &i8::wrapping_sub);
            check(a.saturating_add(b), &|a, b| (a as u8).saturating_add(b as u8) as i8);
            check(a.max(b), &Ord::max);
            check(a.max_unsigned(b), &|a, b| (a as u8).max(b as u8) as i8);
            check(a.min_unsigned(b), &|a, b| (a as u8).min(b as u8) as i8);
            check(a.count_ones(), &|a, _| a.count_ones() as i8);
            let signs: Vec<_> = right.iter().map(|b| b % 2).collect();
            check(a.times_sign(V::load(&signs)), &|a, b| a.wrapping_mul(b % 2));
            let table = std::array::from_fn(|i| right[i] as u8);
            check((a & V::splat(15)).look_up(&table), &|a, _| right[(a & 15) as usize]);
            let z = |a: i8| i32::from(a.max(0) % 16);
            check(a.parabola(&Parabola::SQUARE), &|a, _| (z(a) * z(a)) as i8);
            check(a.parabola(&Parabola::PRONIC), &|a, _| (z(a) * (z(a) + 1)) as i8);
            check(a.parabola(&Parabola::TRIANGULAR), &|a, _| (z(a) * (z(a) + 1) / 2) as i8);
            check(a.parabola(&Parabola::QUARTER_SQUARE), &|a, _| (z(a) * z(a) / 4) as i8);
            let products = Vec::from_iter(
                left.iter().zip(&signs).map(|(&a, &sign)| i16::from(a as u8) * i16::from(sign)),
            );
            let sums = products.chunks(2).flat_map(|pair| (pair[0] + pair[1]).to_le_bytes());
            let vector = a.sum_signed_pairs(V::load(&signs));
            assert!(bytes(vector).into_iter().eq(sums.map(|byte| byte as i8)));

            let lanes = 0..V::BYTES;
            assert!(SetBits(a.negative_bytes()).eq(lanes.clone().filter(|&i| left[i] < 0)));
            let limit = right[0] as u8;
            assert!(SetBits(a.at_most(limit)).eq(lanes.filter(|&i| left[i] as u8 <= limit)));
        }
    }
}

struct ShortOperations;

impl Kernel for ShortOperations {
    type Output = ();

    fn run<V: Lanes>(self) {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..1000 {
            let (left, right): (Vec<_>, Vec<_>) =
                (0..V::SHORTS).map(|_| (rng.i16(..), rng.i16(..))).unzip();
            let (a, b) = (V::load_shorts(&left), V::load_shorts(&right));
            let check = |vector: V, meaning: &dyn Fn(i16, i16) -> i16| {
                let mut shorts = vec![0; V::SHORTS];
                vector.store_shorts(&mut shorts);
                assert!(
                    shorts.into_iter().eq(left.iter().zip(&right).map(|(&a, &b)| meaning(a, b)))
                );
            };
            check(V::splat_short(left[0]), &|_, _| left[0]);
            check(a.add_shorts(b), &i16::wrapping_add);
            check(a.sub_shorts(b), &i16::wrapping_sub);
            check(a.mul_shorts(b), &i16::wrapping_mul);
            check(a.mul_fractions(b), &|a, b| {
                ((i32::from(a) * i32::from(b) + (1 << 14)) >> 15) as i16
            });
            check(a.saturating_add_shorts(b), &i16::saturating_add);
            check(a.min_shorts(b), &Ord::min);
            check(a.max_shorts(b), &Ord::max);
            let even = Vec::from_iter(left.iter().chain(&right).step_by(2).copied());
            assert_eq!(bytes(a.even_shorts(b)), bytes(V::load_shorts(&even)));

            let any_size = Vec::from_iter(left.iter().map(|a| a >> rng.u8(..10)));
            let clamped = Vec::from_iter(any_size.iter().map(|&a| a.clamp(0, 255) as i8));
            let twice = clamped.chunks(2).flat_map(|pair| pair.repeat(2));
            assert!(bytes(V::load_shorts(&any_size).narrow_pairs_twice()).into_iter().eq(twice));
        }
    }
}

struct WordOperations;

impl Kernel for WordOperations {
    type Output = ();

    fn run<V: Lanes>(self) {
        let mut rng = fastrand::Rng::with_seed(2);
        let items: Vec<u64> = (0..V::BITS).map(|_| rng.u64(..)).collect();
        let (vector, first) = (V::load_words(&items), &items[..V::WORDS]);
        assert!(
            bytes(vector)
                .into_iter()
                .eq(first.iter().flat_map(|w| w.to_le_bytes().map(|b| b as i8)))
        );
        assert_eq!(words(V::splat_word(items[0])), vec![items[0]; V::WORDS]);
        for bits in 0..64 {
            assert!(
                words(vector.shift_words_left(bits))
                    .into_iter()
                    .eq(first.iter().map(|w| w << bits))
            );
            assert!(
                words(vector.shift_words_right(bits))
                    .into_iter()
                    .eq(first.iter().map(|w| w >> bits))
            );
        }

        assert!(V::fill(true).is_all_ones());
        for lane in 0..V::BITS {
            let mut all_but_one = vec![u64::MAX; V::WORDS];
            all_but_one[lane / 64] ^= 1 << (lane % 64);
            assert!(!V::load_words(&all_but_one).is_all_ones());
        }

        let (mut bit_planes, mut byte_planes) = ([V::zero(); 64], [V::zero(); 8]);
        transpose(&items, &mut bit_planes);
        transpose(&items, &mut byte_planes);
        for (cell, plane) in bit_planes.map(words).iter().enumerate() {
            for lane in 0..V::BITS {
                let item = items[item_in_lane::<V, 64>(lane)];
                assert_eq!(plane[lane / 64] >> (lane % 64) & 1, item >> cell & 1);
            }
        }
        for (cell, plane) in byte_planes.map(bytes).iter().enumerate() {
            for (lane, &byte) in plane.iter().enumerate() {
                assert_eq!(byte, (items[item_in_lane::<V, 8>(lane)] >> (8 * cell)) as i8);
            }
        }
    }
}

#[test]
fn byte_operations_match_their_meaning_for_all_pairs_of_bytes() {
    Backend::under_test().into_iter().for_each(|backend| backend.run(ByteOperations));
}

#[test]
fn short_operations_match_their_meaning() {
    Backend::under_test().into_iter().for_each(|backend| backend.run(ShortOperations));
}

#[test]
fn word_and_bit_operations_match_their_meaning() {
    Backend::under_test().into_iter().for_each(|backend| backend.run(WordOperations));
}
