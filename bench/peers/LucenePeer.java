import java.nio.file.*;
import java.util.*;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.util.CharTokenizer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.search.*;
import org.apache.lucene.store.*;
import org.apache.lucene.util.BytesRef;

/** Arguments: the corpus, the queries, an empty folder and the milliseconds for each class. Prints JSON. */
public class LucenePeer {
  static final int ROUNDS = 16;
  /** Each query's fastest time so far, by measure. */
  static final Map<String, double[]> BEST = new HashMap<>();

  public static void main(String[] args) throws Exception {
    List<String> texts = Files.readAllLines(Path.of(args[0]));
    Directory directory = new MMapDirectory(Path.of(args[2]));
    long budget = Long.parseLong(args[3]) * 1_000_000;

    double indexMs = Double.MAX_VALUE;
    for (double pass = 0, spent = 0; pass < 8 && spent < 30_000; pass++) {
      long start = System.nanoTime();
      index(texts, directory, false);
      double took = (System.nanoTime() - start) / 1e6;
      indexMs = Math.min(indexMs, took);
      spent += took;
    }
    long size = 0;
    for (String file : directory.listAll()) size += directory.fileLength(file);
    IndexSearcher opened = null;
    double openMs = Double.MAX_VALUE;
    for (int pass = 0; pass < 3; pass++) {
      long start = System.nanoTime();
      opened = new IndexSearcher(DirectoryReader.open(directory));
      openMs = Math.min(openMs, (System.nanoTime() - start) / 1e6);
    }
    IndexSearcher searcher = opened;
    searcher.setQueryCache(null);

    Map<String, List<Query>> classes = new LinkedHashMap<>();
    for (String line : Files.readAllLines(Path.of(args[1]))) {
      String[] columns = line.split("\t");
      classes.computeIfAbsent(columns[0], kind -> new ArrayList<>()).add(query(columns[0], columns[1].split(" ")));
    }
    StringJoiner results = new StringJoiner(",");
    // Many short rounds, so that every class meets the machine's quiet moments.
    for (int round = 0; round < ROUNDS; round++) {
      results = new StringJoiner(",");
      for (var entry : classes.entrySet()) {
        List<Query> queries = entry.getValue();
        long[] counts = new long[queries.size()];
        String top = timeEach("top " + entry.getKey(), counts.length, budget, i -> search(searcher, queries.get(i), 10));
        String all = timeEach(entry.getKey(), counts.length, budget, i -> counts[i] = count(searcher, queries.get(i)));
        results.add("\"%s\":{\"top\":%s,\"withTotal\":%s,\"counts\":%s}".formatted(entry.getKey(), top, all, Arrays.toString(counts)));
      }
    }
    index(texts, directory, true);
    results.add(withColumns(new IndexSearcher(DirectoryReader.open(directory)), classes.get("term"), budget));
    System.out.println("{\"indexMs\":" + indexMs + ",\"openMs\":" + openMs + ",\"size\":" + size + ",\"classes\":{" + results + "}}");
  }

  /** Runs of letters and digits, as the other engines cut them; quicker than StandardAnalyzer. */
  static void index(List<String> texts, Directory directory, boolean withColumns) throws Exception {
    Analyzer analyzer = new Analyzer() {
      @Override
      protected TokenStreamComponents createComponents(String field) {
        Tokenizer words = CharTokenizer.fromTokenCharPredicate(Character::isLetterOrDigit);
        return new TokenStreamComponents(words, new LowerCaseFilter(words));
      }
    };
    IndexWriterConfig config = new IndexWriterConfig(analyzer)
        .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
        .setRAMBufferSizeMB(256)
        .setUseCompoundFile(false)
        .setMergeScheduler(new SerialMergeScheduler());
    try (IndexWriter writer = new IndexWriter(directory, config)) {
      Field key = new StringField("key", "", Field.Store.YES);
      Field body = new TextField("body", "", Field.Store.NO);
      for (int i = 0; i < texts.size(); i++) {
        key.setStringValue(Integer.toString(10_000_000 + i).substring(1));
        body.setStringValue(texts.get(i));
        writer.addDocument(withColumns
            ? List.of(key, body, new IntField("price", (int) (i * 7919L % 100_000), Field.Store.NO),
                new SortedDocValuesField("category", new BytesRef("c" + i % 23)))
            : List.of(key, body));
      }
      writer.forceMerge(1);
    }
  }

  interface Search {
    long total(Query term, int number) throws java.io.IOException;
  }

  static String withColumns(IndexSearcher searcher, List<Query> terms, long budget) {
    searcher.setQueryCache(null);
    Sort byPrice = new Sort(IntField.newSortField("price", true, SortedNumericSelector.Type.MIN));
    Map<String, Search> searches = Map.of(
        "range", (term, number) -> {
          Query range = IntField.newRangeQuery("price", number * 800, number * 800 + 20_000);
          var both = new BooleanQuery.Builder().add(term, BooleanClause.Occur.MUST).add(range, BooleanClause.Occur.FILTER);
          return search(searcher, both.build(), Integer.MAX_VALUE).totalHits.value();
        },
        "sort", (term, number) -> {
          searcher.search(term, new TopFieldCollectorManager(byPrice, 10, 10));
          return searcher.count(term);
        },
        "facet", (term, number) -> {
          search(searcher, term, 10);
          return Arrays.stream(countCategories(searcher, term)).sum();
        });
    Map<String, String> results = new HashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      searches.forEach((kind, search) -> {
        long[] counts = new long[terms.size()];
        String times = timeEach(kind, counts.length, budget, i -> {
          try {
            counts[i] = search.total(terms.get(i), i);
          } catch (java.io.IOException error) {
            throw new java.io.UncheckedIOException(error);
          }
        });
        results.put(kind, "\"%s\":{\"withTotal\":%s,\"counts\":%s}".formatted(kind, times, Arrays.toString(counts)));
      });
    }
    return String.join(",", results.values());
  }

  /** A bare loop over the one segment's column, which is less work than the facet module does. */
  static int[] countCategories(IndexSearcher searcher, Query query) throws java.io.IOException {
    LeafReaderContext segment = searcher.getLeafContexts().get(0);
    SortedDocValues categories = segment.reader().getSortedDocValues("category");
    int[] counts = new int[categories.getValueCount()];
    Scorer scorer = searcher.createWeight(query, ScoreMode.COMPLETE_NO_SCORES, 1).scorer(segment);
    DocIdSetIterator docs = scorer == null ? DocIdSetIterator.empty() : scorer.iterator();
    for (int doc; (doc = docs.nextDoc()) != DocIdSetIterator.NO_MORE_DOCS; ) {
      if (categories.advanceExact(doc)) counts[categories.ordValue()]++;
    }
    return counts;
  }

  static Query query(String kind, String[] words) {
    Term first = new Term("body", words[0]);
    return switch (kind) {
      case "term" -> new TermQuery(first);
      case "phrase" -> new PhraseQuery("body", words);
      case "prefix" -> new PrefixQuery(first);
      case "fuzzy" -> new FuzzyQuery(first, 2);
      default -> {
        BooleanQuery.Builder clauses = new BooleanQuery.Builder();
        var occur = kind.equals("and") ? BooleanClause.Occur.MUST : BooleanClause.Occur.SHOULD;
        for (String word : words) clauses.add(new TermQuery(new Term("body", word)), occur);
        yield clauses.build();
      }
    };
  }

  /** Document numbers only: reading the stored keys would cost Lucene more than the search. */
  static TopDocs search(IndexSearcher searcher, Query query, int countUpTo) {
    try {
      return searcher.search(query, new TopScoreDocCollectorManager(10, countUpTo));
    } catch (java.io.IOException error) {
      throw new java.io.UncheckedIOException(error);
    }
  }

  /** A pruned search and a count where that is the quicker way, and else one full pass. */
  static long count(IndexSearcher searcher, Query query) {
    boolean onePass = query instanceof PhraseQuery || query instanceof FuzzyQuery;
    if (onePass) return search(searcher, query, Integer.MAX_VALUE).totalHits.value();
    search(searcher, query, 10);
    try {
      return searcher.count(query);
    } catch (java.io.IOException error) {
      throw new java.io.UncheckedIOException(error);
    }
  }

  /** Each query's fastest time in µs, from at least one pass. */
  static String timeEach(String measure, int count, long budget, IntConsumer run) {
    double[] best = BEST.computeIfAbsent(measure, name -> DoubleStream.generate(() -> Double.MAX_VALUE).limit(count).toArray());
    for (long start = System.nanoTime(); System.nanoTime() - start < budget; ) {
      for (int i = 0; i < count; i++) {
        long before = System.nanoTime();
        run.accept(i);
        best[i] = Math.min(best[i], (System.nanoTime() - before) / 1e3);
      }
    }
    return Arrays.toString(best);
  }
}
