import { release, sign } from '../../signature.js';
import { kindAt, MARK } from '../../unicode/characterKinds.js';

/** Everyday words, compounds and loan words in Thai, Lao, Khmer and Burmese. */
const SAMPLES = [
  'คนไทยในกรุงเทพมหานครใช้คอมพิวเตอร์และอินเทอร์เน็ตค้นหาข้อมูลร้านอาหารใกล้มหาวิทยาลัย',
  'ຂ້ອຍຮຽນພາສາລາວຢູ່ມະຫາວິທະຍາໄລໃນນະຄອນຫຼວງວຽງຈັນ',
  'ខ្ញុំរៀនភាសាខ្មែរនៅសាកលវិទ្យាល័យក្នុងរាជធានីភ្នំពេញ',
  'ကျွန်တော်ရန်ကုန်တက္ကသိုလ်မှာမြန်မာဘာသာစကားသင်ယူနေပါတယ်',
];
/** Vowels that are written before their consonant, and signs that stack the next consonant. */
const TIED_TO_NEXT = /[\u0e40-\u0e44\u0ec0-\u0ec4]|\u17d2|\u1039/;
/** Vowels that follow their consonant, and are no marks. */
const TIED_TO_PREVIOUS = /[\u0e30\u0e32\u0e33\u0e45\u0eb0\u0eb2\u0eb3]/;

let segmenter: Intl.Segmenter | undefined;
let signature: string | undefined;

/** The words of a run without spaces, by the runtime's dictionaries. */
export function splitByDictionary(run: string): Intl.Segments {
  return (segmenter ??= new Intl.Segmenter('th', { granularity: 'word' })).segment(run);
}

/** Whether a word could start at `at`, going by its spelling alone. */
export function canSplitAt(text: string, at: number): boolean {
  return kindAt(text, at) !== MARK && !TIED_TO_NEXT.test(text[at - 1]) && !TIED_TO_PREVIOUS.test(text[at]);
}

/**
 * Tells runtimes apart by how they split. The version of ICU would do so too, but most of its releases leave the
 * dictionaries alone, and each would outdate every index, in any language.
 */
export function dictionarySignature(): string {
  const starts = (sample: string) => Array.from(splitByDictionary(sample), ({ index }) => index);
  return (signature ??= release(sign('dictionaries', SAMPLES.map(starts))));
}
