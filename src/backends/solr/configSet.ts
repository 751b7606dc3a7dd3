import type { IndexSchema } from '../../engine/IndexSchema.js';
import { POSITION_GAP } from '../../engine/reader.js';
import { KEY, serverFields } from '../remote/layout.js';

export const VERSION = 'version';

/** Each write is checked against its document's version, and one that fails does not stop the others. */
const CONFIG = `<config>
  <luceneMatchVersion>9.0</luceneMatchVersion>
  <schemaFactory class="ClassicIndexSchemaFactory"/>
  <statsCache class="org.apache.solr.search.stats.ExactStatsCache"/>
  <updateHandler class="solr.DirectUpdateHandler2">
    <updateLog/>
    <autoCommit><maxTime>15000</maxTime><openSearcher>false</openSearcher></autoCommit>
  </updateHandler>
  <query>
    <maxBooleanClauses>\${solr.max.booleanClauses:1024}</maxBooleanClauses>
    <filterCache size="256" autowarmCount="0"/>
  </query>
  <requestHandler name="/select" class="solr.SearchHandler">
    <lst name="defaults"><str name="echoParams">none</str><str name="df">${KEY}</str></lst>
  </requestHandler>
  <updateRequestProcessorChain name="versioned" default="true">
    <processor class="solr.TolerantUpdateProcessorFactory"><int name="maxErrors">-1</int></processor>
    <processor class="solr.DocBasedVersionConstraintsProcessorFactory">
      <str name="versionField">${VERSION}</str>
    </processor>
    <processor class="solr.DistributedUpdateProcessorFactory"/>
    <processor class="solr.RunUpdateProcessorFactory"/>
  </updateRequestProcessorChain>
</config>`;

/** A type for each role. That of tokens splits them, and restores their positions. */
const TYPES = `
  <fieldType name="tokens" class="solr.TextField" multiValued="true" stored="false" uninvertible="true"
    positionIncrementGap="${POSITION_GAP}">
    <analyzer>
      <tokenizer class="solr.SimplePatternSplitTokenizerFactory" pattern="[ ]"/>
      <filter class="solr.PatternCaptureGroupFilterFactory" pattern="([^\\x7f]+)" preserve_original="false"/>
      <filter class="solr.StopFilterFactory" words="gap.txt"/>
    </analyzer>
    <analyzer type="multiterm"><tokenizer class="solr.KeywordTokenizerFactory"/></analyzer>
  </fieldType>
  <fieldType name="exact" class="solr.StrField" multiValued="true" stored="false" docValues="true"/>
  <fieldType name="number" class="solr.DoublePointField" multiValued="true" indexed="false" stored="false" docValues="true"/>
  <fieldType name="point" class="solr.LatLonPointSpatialField" multiValued="true" stored="false" docValues="true"/>
  <fieldType name="stored" class="solr.StrField" indexed="false" stored="true" docValues="false"/>
  <fieldType name="long" class="solr.LongPointField" indexed="false" stored="false" docValues="true"/>
  <field name="id" type="exact" multiValued="false" stored="true" required="true"/>
  <field name="_version_" type="long"/>
  <field name="${VERSION}" type="long" stored="true"/>
  <uniqueKey>id</uniqueKey>`;

/** The files that define a collection, by name. */
export function configSet(schema: IndexSchema): Record<string, string> {
  const fields = serverFields(schema).map(
    ([name, role]) => `\n  <field name="${name}" type="${role}"${name === KEY ? ' multiValued="false"' : ''}/>`,
  );
  return {
    'solrconfig.xml': CONFIG,
    'schema.xml': `<schema name="searchable" version="1.6">${TYPES}${fields.join('')}\n</schema>`,
    'gap.txt': '\x7f',
  };
}
