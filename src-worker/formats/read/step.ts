import { unitOfLength, type Model } from './model'
import { tessellate, type Quality } from './opencascade'
import { decodeText } from './text'

export async function readStep(bytes: Uint8Array, quality: Quality): Promise<Model> {
  return tessellate('STEP', decodeText(bytes), unitOfLength(1), quality)
}
