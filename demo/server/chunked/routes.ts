import type { Routes } from '../router.js';
import type { Services } from '../services.js';
import { Assemblies } from './assemblies.js';
import { FORMATS } from './formats.js';
import { multipartChunkHandlers } from './multipart-chunks.js';
import { rangeChunkHandlers } from './range-chunks.js';

/** One endpoint for each chunk format. Each also takes the `DELETE` of `cancel-endpoint`. */
export function chunkRoutes(services: Services, expiryMs: number): Routes {
  const routes: Routes = { '/chunked/content-range': rangeChunkHandlers(services, new Assemblies(expiryMs)) };
  for (const [name, format] of Object.entries(FORMATS)) {
    routes[`/chunked/${name}`] = multipartChunkHandlers(services, new Assemblies(expiryMs), format);
  }
  return routes;
}
