import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** Writes settings in the XML form that Hadoop's projects read. */
export async function writeSite(
  directory: string,
  name: string,
  settings: Readonly<Record<string, unknown>>,
): Promise<void> {
  const properties = Object.entries(settings).map(
    ([key, value]) => `<property><name>${key}</name><value>${value}</value></property>\n`,
  );
  await mkdir(directory, { recursive: true });
  await writeFile(join(directory, name), `<configuration>\n${properties.join('')}</configuration>\n`);
}
