// The station's REST API. Every request ends, in an answer or in an error fit to show.

const TIMEOUT_MS = 8000;
const PAGE_MOST = 1000;

export class ApiError extends Error {
  /**
   * @param {number} status 0 if there was no answer
   * @param {string} detail
   */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/**
 * @param {string} method
 * @param {string} path under /api/v1
 * @param {object} [body] sent as JSON; a Blob is sent as it is
 * @param {number} [timeoutMs]
 * @returns {Promise<any>}
 */
export async function request(method, path, body, timeoutMs = TIMEOUT_MS) {
  const isJson = body && !(body instanceof Blob);
  let response, text;
  try {
    response = await fetch(`/api/v1${path}`, {
      method,
      headers: isJson ? { "Content-Type": "application/json" } : {},
      body: isJson ? JSON.stringify(body) : body,
      signal: AbortSignal.timeout(timeoutMs),
    });
    text = await response.text();
  } catch {
    const doubt = method === "GET" ? "" : ", so this may not have been saved";
    throw new ApiError(0, `The station did not answer${doubt}. Check the network and try again.`);
  }
  if (response.ok) return text ? JSON.parse(text) : null;
  const isProblem = response.headers.get("Content-Type")?.includes("problem+json");
  const detail = isProblem ? JSON.parse(text).detail : `The station answered ${response.status}.`;
  throw new ApiError(response.status, detail);
}

/** A query string, without the values that are empty. @param {Record<string, any>} values */
export const queryOf = (values) =>
  new URLSearchParams(Object.entries(values).filter(([, value]) => (value ?? "") !== ""));

export const api = {
  /** @param {string} path */
  get: (path) => request("GET", path),
  /** @type {(path: string, body?: object) => Promise<any>} */
  post: (path, body = {}) => request("POST", path, body),
  /** @type {(path: string, body: object) => Promise<any>} */
  patch: (path, body) => request("PATCH", path, body),
  /** @param {string} path */
  delete: (path) => request("DELETE", path),

  /**
   * A list's items through all its pages, or its first `most`.
   * @param {string} path
   * @param {string} name the member that holds the items
   * @returns {Promise<any[]>}
   */
  async list(path, name, most = Infinity) {
    const items = [];
    let after = "";
    do {
      const paging = queryOf({ limit: Math.min(PAGE_MOST, most - items.length), after });
      const page = await api.get(`${path}${path.includes("?") ? "&" : "?"}${paging}`);
      items.push(...page[name]);
      after = page.next;
    } while (after && items.length < most);
    return items;
  },
};

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));
