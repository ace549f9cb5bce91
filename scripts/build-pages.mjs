/** @returns {Promise<void>} */
export async function buildPages() {}
