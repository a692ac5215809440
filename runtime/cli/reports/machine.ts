import { isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageVersion } from '../../project/installation.ts';
import type { Finding } from './report.ts';

export function jsonReport(findings: readonly Finding[]): object {
  return {
    diagnostics: findings.map(({ file, line, column, endLine, endColumn, severity, code, message }) => {
      return { file, line, column, endLine, endColumn, severity, code, message };
    }),
  };
}

/** SARIF 2.1.0, as code scanning takes it. */
export function sarifReport(findings: readonly Finding[]): object {
  const rules = [...new Set(findings.map(({ code }) => code))].map((id) => ({ id }));
  const results = findings.map(({ file, line, column, endLine, endColumn, severity, code, message }) => {
    const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split('/').map(encodeURIComponent).join('/');
    const region = { startLine: line, startColumn: column, endLine, endColumn };
    return {
      ruleId: code,
      level: severity,
      message: { text: message },
      locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
    };
  });
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'signalbox', version: packageVersion(), rules } },
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  };
}

/** Workflow commands, which GitHub Actions turns into annotations. */
export function githubReport(findings: readonly Finding[]): string[] {
  const escapeText = (text: string) => text.replace(/[%\r\n]/g, encodeURIComponent);
  const escapeProperty = (text: string) => escapeText(text).replace(/[:,]/g, encodeURIComponent);
  return findings.map(
    ({ file, line, column, endLine, endColumn, severity, code, message }) =>
      `::${severity} file=${escapeProperty(file)},line=${line},col=${column},endLine=${endLine},endColumn=${endColumn},title=${code}::${escapeText(message)}`,
  );
}
