const COMMON_SKILLS = (
  'Excel, PowerPoint, Outlook, SharePoint, SQL, Oracle, Python, Java, JavaScript, TypeScript, C#, C++, Linux, SAS, ' +
  'Tableau, AutoCAD, ArcGIS, Spanish, Project management, Customer service, Data analysis, Budgeting, Litigation'
).split(', ');

const LISTED_SKILL = /^\p{L}[\p{L}\d+#-]*( [\p{L}\d+#-]+){0,2}$/u;

/** A plain list, such as "Joinery, reading drawings", gives its items. Prose gives the common skills that it names. */
export function skillsIn(text: string): string[] {
  const items = text.split(/\s*[,;\n]\s*/).filter(Boolean);
  if (items.every(item => LISTED_SKILL.test(item))) {
    return [...new Set(items.map(item => item[0].toUpperCase() + item.slice(1)))];
  }
  const words = ` ${text.toLowerCase().replace(/[^\p{L}\d+#]+/gu, ' ')} `;
  return COMMON_SKILLS.filter(skill => words.includes(` ${skill.toLowerCase()} `));
}
