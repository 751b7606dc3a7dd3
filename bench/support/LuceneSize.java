import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.lucene.analysis.standard.StandardAnalyzer;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.store.FSDirectory;

/** Indexes some copies of a file's lines into one segment: a key and a text with positions, and nothing stored. */
public class LuceneSize {
  public static void main(String[] args) throws Exception {
    List<String> texts = Files.readAllLines(Path.of(args[1]));
    IndexWriterConfig config = new IndexWriterConfig(new StandardAnalyzer()).setRAMBufferSizeMB(256);
    try (IndexWriter writer = new IndexWriter(FSDirectory.open(Path.of(args[0])), config)) {
      for (int key = 0; key < texts.size() * Integer.parseInt(args[2]); key++) {
        Document document = new Document();
        document.add(new StringField("key", Integer.toString(key), Field.Store.NO));
        document.add(new TextField("body", texts.get(key % texts.size()), Field.Store.NO));
        writer.addDocument(document);
      }
      writer.forceMerge(1);
    }
  }
}
