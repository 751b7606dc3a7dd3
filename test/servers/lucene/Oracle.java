import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.net.URLDecoder;
import java.util.*;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.core.WhitespaceTokenizer;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.queries.spans.*;
import org.apache.lucene.queryparser.classic.*;
import org.apache.lucene.search.*;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.QueryBuilder;

/**
 * Says what Lucene matches. The arguments are the stop words. Each line of input is words that are URL-encoded: first
 * the documents, then an empty line, then the queries, in prefix notation. For each query it prints the numbers of
 * the matching documents, or "refused".
 */
public class Oracle {
  private static Analyzer analyzer;
  private final Iterator<String> words;

  private Oracle(String line) {
    words = Arrays.stream(line.split(" ", -1)).map(word -> URLDecoder.decode(word, UTF_8)).iterator();
  }

  public static void main(String[] stopWords) throws IOException {
    analyzer = analyzer(StopFilter.makeStopSet(stopWords));
    var input = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    var directory = new ByteBuffersDirectory();
    // This policy merges only neighbours, so documents keep the numbers of their lines.
    var config = new IndexWriterConfig(analyzer).setMergePolicy(new LogDocMergePolicy());
    try (var writer = new IndexWriter(directory, config)) {
      for (String line; !(line = input.readLine()).isEmpty(); ) writer.addDocument(new Oracle(line).document());
    }
    IndexSearcher.setMaxClauseCount(1 << 16);
    var searcher = new IndexSearcher(DirectoryReader.open(directory));
    for (String line; (line = input.readLine()) != null; ) {
      try {
        var matches = new StringJoiner(" ");
        int all = searcher.getIndexReader().maxDoc();
        for (var hit : searcher.search(new Oracle(line).query(), all, Sort.INDEXORDER).scoreDocs) matches.add("" + hit.doc);
        System.out.println(matches);
      } catch (ParseException | IllegalArgumentException error) {
        System.out.println("refused");
      }
    }
  }

  private static Analyzer analyzer(CharArraySet stopWords) {
    return new Analyzer() {
      @Override
      protected TokenStreamComponents createComponents(String field) {
        var source = new WhitespaceTokenizer();
        return new TokenStreamComponents(source, new StopFilter(new LowerCaseFilter(source), stopWords));
      }

      @Override
      protected TokenStream normalize(String field, TokenStream fragment) {
        return new LowerCaseFilter(fragment);
      }

      @Override
      public int getPositionIncrementGap(String field) {
        return 100_000;
      }
    };
  }

  private Document document() {
    var document = new Document();
    while (words.hasNext()) {
      String field = text();
      document.add(
          switch (field) {
            case "size" -> new DoubleField(field, Double.parseDouble(text()), Field.Store.NO);
            case "tag" -> new KeywordField(field, text(), Field.Store.NO);
            default -> new TextField(field, text(), Field.Store.NO);
          });
    }
    return document;
  }

  private Query query() throws ParseException {
    String kind = text();
    return switch (kind) {
      case "string" -> {
        var parser = new QueryParser("body", analyzer);
        parser.setAllowLeadingWildcard(true);
        parser.setDefaultOperator(QueryParser.Operator.valueOf(text()));
        yield parser.parse(text());
      }
      case "all" -> new MatchAllDocsQuery();
      case "term" -> new TermQuery(term());
      case "terms" -> new TermInSetQuery(text(), list(() -> new org.apache.lucene.util.BytesRef(text())));
      case "match" -> new QueryBuilder(analyzer).createBooleanQuery(text(), text(), BooleanClause.Occur.valueOf(text()));
      case "phrase" -> new QueryBuilder(analyzer).createPhraseQuery(text(), text(), number());
      case "phrasePrefix" -> phrasePrefix();
      case "prefix" -> new PrefixQuery(term());
      case "wildcard" -> new WildcardQuery(term());
      case "regexp" -> new RegexpQuery(term());
      case "fuzzy" -> new FuzzyQuery(term(), number(), number(), FuzzyQuery.defaultMaxExpansions, flag());
      case "range" -> TermRangeQuery.newStringRange(text(), text(), text(), flag(), flag());
      case "numberRange" -> {
        String field = text();
        double lower = Double.parseDouble(text());
        double upper = Double.parseDouble(text());
        yield DoublePoint.newRangeQuery(field, flag() ? lower : Math.nextUp(lower), flag() ? upper : Math.nextDown(upper));
      }
      case "exists" -> new FieldExistsQuery(text());
      case "bool" -> {
        var bool = new BooleanQuery.Builder().setMinimumNumberShouldMatch(number());
        for (String occur : List.of("MUST", "SHOULD", "MUST_NOT", "FILTER")) {
          for (var clause : list(this::query)) bool.add(clause, BooleanClause.Occur.valueOf(occur));
        }
        yield bool.build();
      }
      case "disMax" -> new DisjunctionMaxQuery(list(this::query), 0.1f);
      case "boost" -> new BoostQuery(query(), 2);
      case "constantScore" -> new ConstantScoreQuery(query());
      case "spanTerm" -> new SpanTermQuery(term());
      case "spanNear" -> new SpanNearQuery(spans(), number(), flag());
      case "spanOr" -> new SpanOrQuery(spans());
      case "spanNot" -> new SpanNotQuery(span(), span(), number(), number());
      case "spanFirst" -> new SpanFirstQuery(span(), number());
      default -> throw new IllegalStateException("Unknown query " + kind);
    };
  }

  private Query phrasePrefix() throws ParseException {
    String field = text();
    var clauses = list(() -> (SpanQuery) new SpanTermQuery(new Term(field, text())));
    clauses.add(new SpanMultiTermQueryWrapper<>(new PrefixQuery(new Term(field, text()))));
    return new SpanNearQuery(clauses.toArray(SpanQuery[]::new), 0, true);
  }

  private interface Reader<Item> {
    Item read() throws ParseException;
  }

  private <Item> List<Item> list(Reader<Item> reader) throws ParseException {
    var items = new ArrayList<Item>();
    for (int count = number(); count > 0; count--) items.add(reader.read());
    return items;
  }

  private SpanQuery span() throws ParseException {
    return (SpanQuery) query();
  }

  private SpanQuery[] spans() throws ParseException {
    return list(this::span).toArray(SpanQuery[]::new);
  }

  private Term term() {
    return new Term(text(), text());
  }

  private String text() {
    return words.next();
  }

  private int number() {
    return Integer.parseInt(text());
  }

  private boolean flag() {
    return Boolean.parseBoolean(text());
  }
}
